// Certificates as files: sealing one, and the `check` kind of design file.
import { createHash } from 'node:crypto';
import { InputError } from '../../base/errors.ts';
import {
  CERTIFICATE_FORMAT,
  CERTIFICATE_VERSION,
  certificateSchema,
  type Certificate,
  type Proof,
  type Region,
} from '../../certify/checker/certificate.ts';
import { flawIn } from '../../certify/checker/index.ts';
import { claimedFigure, describeClaim } from '../../certify/claims.ts';
import { isJsonObject, validated } from '../../formats/json.ts';
import { jsonIn } from '../json-in.ts';

export interface CheckResult {
  readonly kind: 'check';
  readonly status: 'ok' | 'invalid';
  readonly valid: boolean;
  /** Why it is not valid. */
  readonly message: string | null;
  readonly claim: Certificate['claim'];
  /** The claim in words. */
  readonly statement: string;
  /** The figure claimed, where it is proven. */
  readonly value: number | null;
  readonly method: string;
  readonly region: Region;
  readonly digest: string;
  readonly warnings: string[];
}

/** Sorted keys, so that a program that rewrites the file does not change its digest. */
const sorted = (_: string, value: unknown): unknown =>
  isJsonObject(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** It names the statement, and shows an edit that the evidence would happen to survive. It proves nothing. */
function digestOf(proof: Proof): string {
  const unstated = {
    method: undefined,
    evidence: undefined,
    format: undefined,
    version: undefined,
    digest: undefined,
  };
  return createHash('sha256')
    .update(JSON.stringify({ ...proof, ...unstated }, sorted))
    .digest('hex');
}

export function sealed(proof: Proof): Certificate {
  return {
    format: CERTIFICATE_FORMAT,
    version: CERTIFICATE_VERSION,
    digest: digestOf(proof),
    ...proof,
  };
}

/** Takes a certificate, or a result that holds one. */
export function parseCertificate(value: unknown, name: string): Certificate {
  const own = isJsonObject(value) && isJsonObject(value.certificate) ? value.certificate : value;
  if (!isJsonObject(own) || own.format !== CERTIFICATE_FORMAT)
    throw new InputError(`${name} is no certificate: give the certificate.json that --out writes.`);
  if (typeof own.version === 'number' && own.version > CERTIFICATE_VERSION) {
    throw new InputError(
      `${name} is a version ${own.version} certificate, and this Loopwright reads up to version ${CERTIFICATE_VERSION}: update Loopwright.`,
    );
  }
  return validated(certificateSchema, own, name);
}

export function checkCertificate(certificate: Certificate): CheckResult {
  const { claim, method, digest, problem } = certificate;
  const flaw =
    digestOf(certificate) === digest
      ? flawIn(certificate)
      : 'Its claim or its problem was changed after it was made.';
  return {
    kind: 'check',
    status: flaw === null ? 'ok' : 'invalid',
    valid: flaw === null,
    message: flaw && `The certificate is not valid. ${flaw}`,
    ...{ claim, method, digest, region: problem.region },
    statement: describeClaim(certificate),
    value: flaw === null ? claimedFigure(certificate) : null,
    warnings: [],
  };
}

export const runCheck = (name: string, bytes: Uint8Array): CheckResult =>
  checkCertificate(parseCertificate(jsonIn(name, bytes), name));
