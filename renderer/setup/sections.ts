import { valueAt } from '#core/language/parameters/paths.ts';
import { childPath } from '#core/language/parameters/read.ts';
import type { GroupSpec, Members, Spec } from '#core/language/parameters/spec.ts';

export interface FormSection {
  title: string;
  members: Members;
  path: string;
  /** Of the fields that it shows. */
  paths: string[];
  filter: (spec: Spec, path: string) => boolean;
}

interface Field {
  path: string;
  essential: boolean;
}

/** The essential settings of the whole case, then the rest by top-level group, then what belongs to no group. */
export function sectionsOf(root: GroupSpec, settings: unknown): FormSection[] {
  const fieldsIn = (members: Members, parent: string, inherited = false): Field[] =>
    Object.entries(members).flatMap(([key, spec]) => {
      const [path, essential] = [childPath(parent, key), inherited || spec.essential === true];
      if (spec.applies && !spec.applies((place) => valueAt(settings, place))) return [];
      return spec.kind === 'group' ? fieldsIn(spec.members, path, essential) : [{ path, essential }];
    });

  function section(title: string, members: Members, path: string, essential = false, inherited = false): FormSection {
    const fields = fieldsIn(members, path, inherited).filter((field) => field.essential === essential);
    const paths = fields.map((field) => field.path);
    return { title, members, path, paths, filter: (_, place) => paths.includes(place) };
  }

  const entries = Object.entries(root.members).filter(([, spec]) => fieldsIn({ spec }, '').length);
  const standsAlone = ({ kind }: Spec): boolean => kind === 'group' || kind === 'list' || kind === 'data';
  return [
    section('Essentials', root.members, '', true),
    ...entries
      .filter(([, spec]) => standsAlone(spec))
      .map(([key, spec]) =>
        spec.kind === 'group'
          ? section(spec.label, spec.members, key, false, spec.essential)
          : section(spec.label, { [key]: spec }, ''),
      ),
    section('About this case', Object.fromEntries(entries.filter(([, spec]) => !standsAlone(spec))), ''),
  ].filter(({ paths }) => paths.length);
}
