// Imported before any schema is made: zod would try to compile its checks, which the content security policy forbids.
import { z } from 'zod'

z.config({ jitless: true })
