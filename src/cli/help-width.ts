/**
 * Takes the place of the string-width package in the bundle. yargs measures only our own ASCII help
 * text, and that package's Unicode tables would cost more start-up time than all the rest.
 */
export default function helpWidth(text: string): number {
  return text.length;
}
