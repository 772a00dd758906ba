/** Input beyond these sizes is refused before any work starts. docs/sizes.md lists them. */
export const limits = {
  /** A text file may be decoded as one string, and V8's strings end at 512 MiB. */
  fileBytes: 360 * 2 ** 20,
  /** What a compressed file may hold once unpacked. */
  inflatedBytes: 1024 * 2 ** 20,
  jsonValues: 20_000_000,
  /** Arrays and objects. */
  jsonContainers: 4_000_000,
  responsePoints: 1_000_000,
  states: 1000,
  channels: 200,
  fitOrder: 100,
  controllerOrder: 100,
  notches: 10,
  /** Of JSON, XML, MAT structs and cells, and the brackets of a transfer function. */
  nesting: 64,
  /** Of one expression in parameters. */
  expressionTokens: 4000,
  /** Its brackets. Certificates hold sums with a pair for each term. */
  expressionNesting: 500,
  exponent: 40,
  /** Its degree with all powers and products multiplied out. */
  expressionDegree: 200,
  /** That a certificate or an uncertain model varies. */
  parameters: 100,
  /** Of one polynomial. */
  monomials: 20_000,
  /** The pairs of terms in one product of polynomials. */
  termProducts: 1_000_000,
  /** Of an uncertain system. The Lyapunov matrix of a larger one would not fit in `conicBytes`. */
  uncertainStates: 200,
  /** How often the parameters enter a linear fractional form. */
  fractionChannels: 200,
  /** In all the matrices of a robust SDP. */
  robustSdpEntries: 10_000,
  /** The same, once for each unknown. */
  robustSdpCoefficients: 500_000,
  /** That branch and bound examines. */
  boxes: 2_000_000,
  /** Of a conic program. The kernels can address 2 GiB. */
  conicBytes: 1.9 * 2 ** 30,
  /** The likely time of one relaxation, unless a time limit allows more. */
  relaxationSeconds: 1800,
} as const;
