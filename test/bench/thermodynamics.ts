// Times the TDB reader and the diagrams: node test/bench/thermodynamics.ts
import { ALLOYS } from '#core/physics/alloys/index.ts';
import { checkDatabase } from '#core/physics/calphad/check.ts';
import { phaseDiagram, systemOf } from '#core/physics/calphad/diagram.ts';
import { BinarySystem } from '#core/physics/calphad/system.ts';
import { PUBLISHED_TDB, publishedTdb } from '../support/tdb.ts';

function timed<T>(label: string, work: () => T): T {
  const [start, before] = [performance.now(), process.cpuUsage()];
  const result = work();
  const { user, system } = process.cpuUsage(before);
  const seconds = [(performance.now() - start) / 1e3, (user + system) / 1e6].map((value) => value.toFixed(2));
  console.log(`${label.padEnd(36)}${seconds[0]} s (${seconds[1]} s of CPU)`);
  return result;
}

if (PUBLISHED_TDB) {
  const { database } = timed('Open and check COST507.tdb', () => {
    const file = publishedTdb('COST507.tdb');
    checkDatabase(file);
    return file;
  });
  timed('Its Al–Si diagram, from all phases', () => phaseDiagram(new BinarySystem(database, ['AL', 'SI'])));
} else console.log('COST507.tdb is skipped: LIQUIDUS_REFERENCES is not set.');

for (const { name, material } of ALLOYS) timed(`Library diagram of ${name}`, () => phaseDiagram(systemOf(material())));
