export interface SetAside {
  readonly kind: 'batch' | 'state';
  readonly patientId: string;
  /** The same for the same input, so that a retry makes no second copy. */
  readonly name: string;
  readonly reason: string;
  /** The input, whole, in base64. */
  readonly data: string;
}

export interface Quarantine {
  put(entry: SetAside): Promise<void>;
}
