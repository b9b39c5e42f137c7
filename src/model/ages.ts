// How old taxa are.

export interface TipAge {
  name: string;
  /** Before the present. */
  age: number;
}
