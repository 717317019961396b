// How a test steers a stand-in radio and learns what it did: two files in the folder that HRD_STAND_IN names.
#pragma once

#include <chrono>
#include <cstdlib>
#include <fstream>
#include <map>
#include <mutex>
#include <string>

inline double nowSeconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

class BenchTop {
 public:
  // The file `knobs` has a name and a value on each line. It is read again as the radio runs.
  std::string text(const std::string& name) {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (nowSeconds() - readAt_ > 0.02 || folder() != readFrom_) read();
    const auto found = knobs_.find(name);
    return found == knobs_.end() ? "" : found->second;
  }

  double number(const std::string& name, double otherwise = 0) {
    const std::string value = text(name);
    return value.empty() ? otherwise : std::stod(value);
  }

  bool on(const std::string& name) { return number(name) != 0; }

  // Adds a JSON object to the file `log`.
  void log(const std::string& op, const std::map<std::string, double>& numbers = {},
           const std::map<std::string, std::string>& texts = {}) {
    std::string line = "{\"op\":\"" + op + "\"";
    for (const auto& [name, value] : numbers) line += ",\"" + name + "\":" + std::to_string(value);
    for (const auto& [name, value] : texts) line += ",\"" + name + "\":\"" + value + "\"";
    std::ofstream(folder() + "/log", std::ios::app) << line + "}\n";
  }

 private:
  static std::string folder() {
    const char* path = std::getenv("HRD_STAND_IN");
    return path ? path : "/nonexistent";
  }

  void read() {
    readFrom_ = folder();
    readAt_ = nowSeconds();
    knobs_.clear();
    std::ifstream file(readFrom_ + "/knobs");
    for (std::string name, value; file >> name && std::getline(file >> std::ws, value);) knobs_[name] = value;
  }

  std::mutex mutex_;
  std::map<std::string, std::string> knobs_;
  std::string readFrom_;
  double readAt_ = 0;
};
