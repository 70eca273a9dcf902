// The addresses that one thread works with.

export let scene: usize = 0;
export let work: usize = 0;

export function setContext(sceneAddress: usize, workspace: usize): void {
  scene = sceneAddress;
  work = workspace;
}
