// How an analysis stores finished work without knowing where it goes.

/** Finished work, kept so that a killed run can go on from where it was. Entries come back in the order recorded. */
export interface Journal {
  /** The next stored entry, if it has this key. */
  recall(key: string): unknown;
  /** Throws if entries are left that the caller has not asked for, since they are then of other work. */
  expectNoMore(): void;
  record(key: string, entry: unknown): void;
}
