/** Input beyond these sizes is refused before any work starts. */
export const limits = {
  /** A text file may be decoded as one string, and V8's strings end at 512 MiB. */
  fileBytes: 360 * 2 ** 20,
  /** What a compressed file may hold once unpacked. */
  inflatedBytes: 1024 * 2 ** 20,
  responsePoints: 1_000_000,
  states: 1000,
  channels: 200,
  fitOrder: 100,
  controllerOrder: 100,
  notches: 10,
  /** Of one expression. */
  expressionTokens: 4000,
  exponent: 40,
  /** That a certificate or an uncertain model varies. */
  parameters: 100,
  /** Of one polynomial. */
  monomials: 20_000,
  /** That branch and bound examines. */
  boxes: 2_000_000,
  /** Of a conic program. The kernels can address 2 GiB. */
  conicBytes: 1.9 * 2 ** 30,
} as const;
