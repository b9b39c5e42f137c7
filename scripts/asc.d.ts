// Stands in for the AssemblyScript compiler's declarations, which bring globals that clash with Node's.
declare const asc: {
  main(words: string[], options?: { stderr?: NodeJS.WritableStream }): Promise<{ error: Error | null }>;
};
export default asc;
