// Not prose: these messages are for a browser that cannot run the rest of the page, so they carry their own translations.
// The build turns this file into ES5, which it cannot do for `const`, `let` or destructuring.

export type Obstacle = "old" | "blocked" | "damaged";

var MESSAGES: Record<string, Record<Obstacle, string> | undefined> = {
  en: {
    old: "This browser is too old to run Runsheet. Update it, or open the page in Safari 16.4, Chrome or Edge 110, Firefox 115 or any later version. On an iPad or iPhone, update the system to 16.4 or later.",
    blocked:
      "Runsheet calculates with WebAssembly, which is switched off in this browser. Allow it for this page, or use another browser. Safari's Lockdown Mode, a strict security setting or a school's policy may be the cause.",
    damaged:
      "Runsheet could not start, because this copy of the page is incomplete or damaged. Reload it, or download it again.",
  },
  es: {
    old: "Este navegador es demasiado antiguo para Runsheet. Actualícelo o abra la página en Safari 16.4, Chrome o Edge 110, Firefox 115 o una versión posterior. En un iPad o iPhone, actualice el sistema a la versión 16.4 o posterior.",
    blocked:
      "Runsheet calcula con WebAssembly, que está desactivado en este navegador. Permítalo para esta página o use otro navegador. La causa puede ser el modo de aislamiento de Safari, un ajuste de seguridad estricto o una norma del centro educativo.",
    damaged:
      "Runsheet no pudo iniciarse porque esta copia de la página está incompleta o dañada. Vuelva a cargarla o a descargarla.",
  },
  pt: {
    old: "Este navegador é antigo demais para o Runsheet. Atualize-o ou abra a página no Safari 16.4, Chrome ou Edge 110, Firefox 115 ou em uma versão posterior. Em um iPad ou iPhone, atualize o sistema para a versão 16.4 ou posterior.",
    blocked:
      "O Runsheet calcula com WebAssembly, que está desativado neste navegador. Permita-o para esta página ou use outro navegador. A causa pode ser o Modo de Isolamento do Safari, uma configuração de segurança rígida ou uma política da escola.",
    damaged:
      "O Runsheet não pôde iniciar porque esta cópia da página está incompleta ou danificada. Recarregue-a ou baixe-a de novo.",
  },
};

/** A module whose one function is `try i32.const 0 i8x16.splat drop end`: it needs exceptions and vectors, as the engine does. */
var PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 12, 1, 10, 0, 6, 64, 65, 0, 253, 15, 26, 11, 11,
];

/** What keeps this browser from running the page, if anything. `toSorted` is the last that Chrome and Firefox gained of
 * what the page needs, and `DecompressionStream` the last that Safari did. */
export function obstacle(): Obstacle | undefined {
  if (!("toSorted" in Array.prototype) || typeof DecompressionStream !== "function") return "old";
  if (typeof WebAssembly !== "object") return "blocked";
  return WebAssembly.validate(new Uint8Array(PROBE)) ? undefined : "old";
}

/** Shows the message in place of the page, in the first of the browser's languages that has one. */
export function explain(found: Obstacle): void {
  var language =
    (navigator.languages || [navigator.language || ""])
      .map((tag) => tag.slice(0, 2).toLowerCase())
      .filter((tag) => MESSAGES[tag])[0] || "en";
  var place = document.getElementById("app") || document.body;
  document.documentElement.lang = language;
  place.innerHTML = `<main><div class="page"><h1>Runsheet</h1><p class="lead" role="alert">${MESSAGES[language]?.[found]}</p></div></main>`;
}
