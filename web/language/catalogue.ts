// A language's translations, as a file of catalogues/ holds them and as the build packs them.
import type { Locale } from "./locale.ts";

export interface Catalogue {
  /** What the language calls itself. */
  name: string;
  /** For translators: the word that its textbooks use for each term of the field. */
  glossary: Readonly<Record<string, string>>;
  /** By their English templates. */
  messages: Readonly<Record<string, string>>;
}

/** The English is in the code already, so a hash of each template stands for it. */
export interface PackedCatalogue {
  hashes: string[];
  templates: string[];
}

/** FNV-1a, of 32 bits. */
function hashOf(english: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < english.length; i++) hash = Math.imul(hash ^ english.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** Throws where two templates have one hash. */
export function packCatalogue({ messages }: Pick<Catalogue, "messages">): PackedCatalogue {
  const byHash = new Map<string, string>();
  for (const english of Object.keys(messages)) {
    const other = byHash.get(hashOf(english));
    if (other !== undefined) throw new Error(`"${english}" and "${other}" have one hash. Reword either of them.`);
    byHash.set(hashOf(english), english);
  }
  const changed = Object.entries(messages).filter(([english, template]) => template !== english);
  return { hashes: changed.map(([english]) => hashOf(english)), templates: changed.map(([, template]) => template) };
}

/** What the catalogue lacks stays in English. */
export function translator({ hashes, templates }: PackedCatalogue): Locale["translate"] {
  const byHash = new Map(hashes.map((hash, i) => [hash, templates[i]]));
  return (english) => byHash.get(hashOf(english)) ?? english;
}
