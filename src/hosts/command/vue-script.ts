const BLOCK = /<!--[^]*?-->|<script\b((?:"[^"]*"|'[^']*'|[^>"'])*)>([^]*?)<\/script\s*>/g;
const blank = (text: string): string => text.replace(/[^\r\n]/g, ' ');
const camelCase = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

/** A Vue file's scripts, at their own lines and columns, and the extension that their language has. */
export function vueScript(text: string): { code: string; extension: string } {
  let code = '';
  let markup = '';
  let extension = '.js';
  let isSetup = false;
  for (const { 0: block, 1: attributes = '', 2: script, index } of text.matchAll(BLOCK)) {
    if (script === undefined) continue;
    const before = text.slice(code.length, index + block.lastIndexOf('</script') - script.length);
    markup += before;
    code += blank(before) + script;
    extension = `.${/\blang=["']?([jt]sx?)\b/.exec(attributes)?.[1] ?? extension.slice(1)}`;
    isSetup ||= /\bsetup\b/.test(attributes);
  }
  markup += text.slice(code.length);
  if (!isSetup) return { code, extension };

  // The template of `<script setup>` uses imports directly: as tags, which may be dashed, and in expressions.
  const tags = [...markup.matchAll(/<([A-Za-z][\w-]*)/g)]
    .map(([, tag = '']) => tag)
    .filter((tag) => /[A-Z-]/.test(tag));
  const expressions = [...markup.matchAll(/\{\{([^]*?)\}\}|\s(?:[:@#]|v-)[^\s=]*="([^"]*)"/g)].map(
    ([, text, value]) => text ?? value ?? '',
  );
  const used = new Set([
    ...tags.map((tag) => camelCase(`-${tag}`)),
    ...(expressions.join(' ').match(/(?<![.\w$])[A-Za-z_$][\w$]*/g) ?? []),
  ]);
  const imported = [...code.matchAll(/\bimport\s*(?:[\w$]+\s*,\s*)?\{([^}]*)\}/g)].flatMap(
    ([, names = '']) => names.match(/[\w$]+(?=\s*(?:,|$))/g) ?? [],
  );
  return { code: `${code}\n;[${imported.filter((name) => used.has(name)).join(', ')}];`, extension };
}
