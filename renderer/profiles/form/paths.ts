// A field is named as a profile's problems name it, such as `joints[1].homing.order`.

function stepsOf(path: string): string[] {
  return path.split(/[.[\]]+/).filter((step) => step !== '');
}

function childOf(parent: unknown, step: string): unknown {
  return typeof parent === 'object' && parent !== null ? (parent as Record<string, unknown>)[step] : undefined;
}

export function valueAt(root: unknown, path: string): unknown {
  return stepsOf(path).reduce(childOf, root);
}

/** A copy with one value changed, and all else as it was. Undefined removes the field, or the entry of a list. */
export function withValueAt<Root>(root: Root, path: string, value: unknown): Root {
  const put = (parent: unknown, [step, ...rest]: readonly string[]): unknown => {
    const child = rest.length === 0 ? value : put(childOf(parent, step), rest);
    if (/^\d+$/.test(step)) {
      const list: unknown[] = Array.isArray(parent) ? parent : [];
      return list.toSpliced(Number(step), 1, ...(child === undefined ? [] : [child]));
    }
    const entries = Object.entries({ ...(parent as object | undefined), [step]: child });
    return Object.fromEntries(entries.filter(([, kept]) => kept !== undefined));
  };
  return put(root, stepsOf(path)) as Root;
}
