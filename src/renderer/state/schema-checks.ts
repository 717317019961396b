// Turns off zod's compiled checks, which the content security policy forbids. Import it before any schema is made.
import { z } from 'zod'

z.config({ jitless: true })
