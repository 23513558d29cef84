/** The bundler takes these in as text. */
declare module '*.scala' {
  const source: string;
  export default source;
}
