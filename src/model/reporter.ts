// How an analysis speaks to the user without knowing the terminal.

export interface Progress {
  /** The share of the work done, 0 to 1, where it can be known. */
  fraction?: number;
  text: string;
}

/** Where an analysis sends what is meant for a person and not for the stream. */
export interface Reporter {
  /** Something that may change the result. */
  warn(message: string): void;
  /** A choice made on the user's behalf, or the summary of a result. */
  notice(message: string): void;
  /** Shown only on request. */
  detail(message: string): void;
  /** May be called as often as is convenient. */
  progress(progress: Progress): void;
}

export const silentReporter: Reporter = {
  warn: () => {},
  notice: () => {},
  detail: () => {},
  progress: () => {},
};
