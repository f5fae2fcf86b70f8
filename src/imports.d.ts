declare module '*?wasm' {
  const bytes: number[];
  export default bytes;
}
