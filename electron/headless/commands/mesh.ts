import { basename } from 'node:path';
import { importMesh } from '#core/numerics/mesh/imported.ts';
import { MESH_LIMITS } from '#core/numerics/mesh/reader.ts';
import { withSettings } from '#core/project/case.ts';
import { jsonText, readWhole } from '#native/files/storage/files.ts';
import { type CaseOptions, loadCase, refuseToReplace, withCaseOptions } from '../cases.ts';
import { printResult, type Register } from '../command.ts';
import { writeOutput } from '../outputs.ts';

export const register: Register = (program) => {
  const command = withCaseOptions(program.command('mesh <case>'))
    .description('give a case or preset a domain from a Gmsh, OBJ or STL file')
    .requiredOption('--from <file>', 'the mesh')
    .requiredOption('--out <case>', 'the file to write, which may be the case itself')
    .option('--overwrite', 'replace another file of that name');
  command.action(async (name: string, options: CaseOptions & { from: string; out: string; overwrite?: boolean }) => {
    const { from, out } = options;
    await refuseToReplace(name, options);
    const original = await loadCase(name, options);
    const mesh = importMesh(await readWhole(from, MESH_LIMITS.bytes), basename(from));
    await writeOutput(out, jsonText(withSettings(original, { 'domain.shape': 'imported', 'domain.mesh': mesh })));
    const { vertices, triangles, repairs } = mesh;
    const summary = `Wrote ${out}, with ${vertices} vertices and ${triangles} triangles${repairs && `: ${repairs}`}.`;
    printResult(command, { file: out, vertices, triangles, repairs }, summary);
  });
};
