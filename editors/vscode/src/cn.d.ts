// The bundler loads a `.cn` file as its text.
declare module "*.cn" {
  const text: string;
  export default text;
}
