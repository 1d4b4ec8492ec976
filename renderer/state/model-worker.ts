import { type Case, prepareCase } from '#core/project/case.ts';

onmessage = ({ data: { settings, index } }: MessageEvent<{ settings: Case; index: number }>) =>
  postMessage(prepareCase(settings).theory![index].compute());
