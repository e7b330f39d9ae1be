import * as z from 'zod/mini';

export function portFields(defaultBaud: number): {
  port: z.ZodMiniString<string>;
  baud: z.ZodMiniDefault<z.ZodMiniInt>;
} {
  return {
    port: z.string().check(z.trim(), z.minLength(1), z.maxLength(500)),
    baud: z._default(z.int().check(z.gte(9600), z.lte(10_000_000)), defaultBaud),
  };
}
