// A libusb with one HackRF on its bus. Loaded ahead of the `usb` addon, it takes the place of the one built in there.
//
// Knobs: unplugged, mute, held (completions are not reported, as on a busy host), openError (libusb's code),
// busyClaims (how many find it taken), vendorId, productId and packetBytes.
#include <condition_variable>
#include <deque>

#include "hackrf.h"

struct libusb_context {
  bool interrupted = false;
  bool sawPlugged = false;
  libusb_hotplug_callback_fn onHotplug = nullptr;
  void* hotplugData = nullptr;
};
struct libusb_device {
  libusb_context* context;
};
struct libusb_device_handle {
  libusb_context* context;
  int claims = 0;
};

namespace {

struct Context : libusb_context {
  libusb_device device{this};
  std::deque<libusb_transfer*> answered;
};

struct Read {
  libusb_transfer* transfer;
  int64_t first;
  bool cancelled;
};

BenchTop bench;
HackRf radio(bench);
std::mutex mutex;
std::condition_variable changed;
std::deque<Read> reads;
libusb_device_handle* owner = nullptr;
using Lock = std::unique_lock<std::mutex>;

bool plugged() { return !bench.on("unplugged"); }

// The next transfer that is due, with its status set. Otherwise it shortens `waitSeconds` to when one will be.
libusb_transfer* nextDue(Context& context, double& waitSeconds) {
  if (!context.answered.empty()) {
    libusb_transfer* transfer = context.answered.front();
    context.answered.pop_front();
    return transfer;
  }
  if (reads.empty() || reads.front().transfer->dev_handle->context != &context) return nullptr;
  const auto [transfer, first, cancelled] = reads.front();
  const int samples = transfer->length / 2;
  transfer->actual_length = 0;
  transfer->status = !plugged()  ? LIBUSB_TRANSFER_NO_DEVICE
                     : cancelled ? LIBUSB_TRANSFER_CANCELLED
                                 : LIBUSB_TRANSFER_COMPLETED;
  if (transfer->status == LIBUSB_TRANSFER_COMPLETED) {
    if (!radio.receiving() || bench.on("mute") || bench.on("held")) return nullptr;
    waitSeconds = std::min(waitSeconds, radio.timeOf(first + samples) - nowSeconds());
    if (waitSeconds > 0) return nullptr;
    radio.fill(first, samples, transfer->buffer);
    transfer->actual_length = transfer->length;
  }
  reads.pop_front();
  return transfer;
}

}  // namespace

extern "C" {

int libusb_init(libusb_context** made) {
  *made = new Context;
  (*made)->sawPlugged = plugged();
  return 0;
}

void libusb_exit(libusb_context* context) { delete static_cast<Context*>(context); }

int libusb_handle_events(libusb_context* base) {
  Context& context = *static_cast<Context*>(base);
  Lock lock(mutex);
  if (context.onHotplug && context.sawPlugged != plugged()) {
    context.sawPlugged = !context.sawPlugged;
    const auto event = context.sawPlugged ? LIBUSB_HOTPLUG_EVENT_DEVICE_ARRIVED : LIBUSB_HOTPLUG_EVENT_DEVICE_LEFT;
    context.onHotplug(base, &context.device, event, context.hotplugData);
  }
  double waitSeconds = 0.02;
  if (libusb_transfer* transfer = nextDue(context, waitSeconds)) {
    lock.unlock();
    transfer->callback(transfer);
  } else {
    changed.wait_for(lock, std::chrono::duration<double>(waitSeconds), [&] { return context.interrupted; });
    context.interrupted = false;
  }
  return 0;
}

void libusb_interrupt_event_handler(libusb_context* context) {
  const Lock lock(mutex);
  context->interrupted = true;
  changed.notify_all();
}

int libusb_has_capability(uint32_t) { return 1; }

int libusb_hotplug_register_callback(libusb_context* context, int, int, int, int, int,
                                     libusb_hotplug_callback_fn callback, void* data, libusb_hotplug_callback_handle*) {
  const Lock lock(mutex);
  context->onHotplug = callback;
  context->hotplugData = data;
  bench.log("watch");
  return 0;
}

void libusb_hotplug_deregister_callback(libusb_context* context, libusb_hotplug_callback_handle) {
  const Lock lock(mutex);
  context->onHotplug = nullptr;
}

ssize_t libusb_get_device_list(libusb_context* context, libusb_device*** list) {
  *list = new libusb_device* [2] { &static_cast<Context*>(context)->device, nullptr };
  return plugged();
}

void libusb_free_device_list(libusb_device** list, int) { delete[] list; }
libusb_device* libusb_ref_device(libusb_device* device) { return device; }
void libusb_unref_device(libusb_device*) {}
libusb_device* libusb_get_parent(libusb_device*) { return nullptr; }
uint8_t libusb_get_bus_number(libusb_device*) { return 1; }
uint8_t libusb_get_device_address(libusb_device*) { return 2; }
int libusb_get_port_numbers(libusb_device*, uint8_t*, int) { return 0; }

int libusb_get_device_descriptor(libusb_device*, libusb_device_descriptor* descriptor) {
  *descriptor = {};
  descriptor->idVendor = bench.number("vendorId", 0x1d50);
  descriptor->idProduct = bench.number("productId", 0x6089);
  descriptor->bcdDevice = bench.number("apiVersion", 0x106);
  descriptor->bNumConfigurations = 1;
  return 0;
}

int libusb_get_active_config_descriptor(libusb_device*, libusb_config_descriptor** found) {
  static libusb_endpoint_descriptor endpoint{7, LIBUSB_DT_ENDPOINT, 0x81, LIBUSB_TRANSFER_TYPE_BULK};
  static const libusb_interface_descriptor setting{9, LIBUSB_DT_INTERFACE, 0, 0, 1, 0xff, 0xff, 0xff, 0, &endpoint};
  static const libusb_interface interface { &setting, 1 };
  static libusb_config_descriptor configuration{9, LIBUSB_DT_CONFIG, 25, 1, 1, 0, 0x80, 250, &interface};
  endpoint.wMaxPacketSize = bench.number("packetBytes", 512);
  *found = &configuration;
  return plugged() ? 0 : LIBUSB_ERROR_NO_DEVICE;
}

void libusb_free_config_descriptor(libusb_config_descriptor*) {}

int libusb_open(libusb_device* device, libusb_device_handle** handle) {
  if (!plugged()) return LIBUSB_ERROR_NO_DEVICE;
  if (bench.on("openError")) return bench.number("openError");
  *handle = new libusb_device_handle{device->context};
  bench.log("open");
  return 0;
}

void libusb_close(libusb_device_handle* handle) {
  if (!handle) return;
  const Lock lock(mutex);
  if (owner == handle) owner = nullptr;
  delete handle;
  bench.log("close");
}

int libusb_kernel_driver_active(libusb_device_handle*, int) { return 0; }

int libusb_claim_interface(libusb_device_handle* handle, int) {
  const Lock lock(mutex);
  if (handle->claims++ < bench.number("busyClaims") || (owner && owner != handle)) return LIBUSB_ERROR_BUSY;
  owner = handle;
  bench.log("claimInterface");
  return 0;
}

int libusb_release_interface(libusb_device_handle* handle, int) {
  const Lock lock(mutex);
  if (owner != handle) return LIBUSB_ERROR_NOT_FOUND;
  owner = nullptr;
  bench.log("releaseInterface");
  return plugged() ? 0 : LIBUSB_ERROR_NO_DEVICE;
}

libusb_transfer* libusb_alloc_transfer(int) {
  return static_cast<libusb_transfer*>(calloc(1, sizeof(libusb_transfer)));
}
void libusb_free_transfer(libusb_transfer* transfer) { free(transfer); }

int libusb_submit_transfer(libusb_transfer* transfer) {
  const Lock lock(mutex);
  if (!plugged()) return LIBUSB_ERROR_NO_DEVICE;
  if (transfer->type == LIBUSB_TRANSFER_TYPE_CONTROL) {
    const int length =
        radio.control(*libusb_control_transfer_get_setup(transfer), libusb_control_transfer_get_data(transfer));
    transfer->status = length < 0 ? LIBUSB_TRANSFER_STALL : LIBUSB_TRANSFER_COMPLETED;
    transfer->actual_length = std::max(length, 0);
    static_cast<Context*>(transfer->dev_handle->context)->answered.push_back(transfer);
    return 0;
  }
  // Each transfer is logged once, not at every resubmission.
  if (transfer->num_iso_packets++ == 0)
    bench.log("submitBulk", {{"endpoint", transfer->endpoint}, {"length", transfer->length}});
  reads.push_back({transfer, radio.assign(transfer->length / 2), false});
  return 0;
}

int libusb_cancel_transfer(libusb_transfer* transfer) {
  const Lock lock(mutex);
  const auto read = std::find_if(reads.begin(), reads.end(), [&](const Read& one) { return one.transfer == transfer; });
  if (read == reads.end()) return LIBUSB_ERROR_NOT_FOUND;
  read->cancelled = true;
  return 0;
}

}  // extern "C"
