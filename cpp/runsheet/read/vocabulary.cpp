// Not prose: the words by which names are recognised, in every language at once.
#include "runsheet/read/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>

#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

struct WordGroup {
  Sense sense;
  Nuance nuance;
  std::string_view words;
};

/// Singular, in lower case and without accents. Abbreviations of four letters or more are found without being listed,
/// unless they could stand for words of two senses.
constexpr auto word_groups = std::to_array<WordGroup>({
    {Sense::note, Nuance::none,
     "note comment remark stdorder std standardorder pattern centerpt centrept pttype pointtype spacetype buildtype "
     "timestamp comentario observaciones observacoes bemerkung bemerkungen kommentar remarque commentaire"},
    {Sense::covariate, Nuance::none,
     "covariate covariable covar cov baseline base initial init pre pretest before prior previous covariavel inicial "
     "antes kovariate kovariable vorher initiale avant"},
    {Sense::covariate, Nuance::count, "stand estande"},
    {Sense::covariate, Nuance::descriptor, "age edad idade alter"},
    {Sense::response, Nuance::outcome,
     "response resp y yield yld result outcome respuesta rendimiento resultado produccion prod resposta rendimento "
     "producao produtividade ertrag ausbeute antwort ergebnis zielgrosse reponse rendement resultat"},
    {Sense::response, Nuance::none,
     "value milk leite leche measurement measure trait score rating grade rank height ht weight wt mass gain length "
     "len width diameter diam area volume strength loss growth biomass life hardness thickness purity conversion "
     "output post posttest after final latency accuracy rt valor altura alt peso masa longitud diametro nota massa "
     "comprimento teor messwert wert gewicht hohe lange valeur mesure poids hauteur longueur"},
    {Sense::response, Nuance::count,
     "count defect insect weed colony colonies egg seeds plants larvae conteo contagem anzahl"},
    {Sense::response, Nuance::share,
     "percent percentage pct proportion prop germination germinated germ survival mortality dead alive incidence "
     "severity porcentaje porcentagem proporcion proporcao germinacao germinacion anteil prozent pourcentage"},
    {Sense::response, Nuance::total, "total sown tested exposed"},
    {Sense::treatment, Nuance::generic, "treatment treat trt tmt tratamiento trat tratamento behandlung traitement"},
    {Sense::treatment, Nuance::none,
     "factor condition type variety varieties var cultivar genotype geno gen entry entries hybrid clone line "
     "accession acc progeny provenance species dose dosage rate drug therapy diet ration feed supplement fertilizer "
     "fertiliser manure nitrogen phosphorus phosphate potassium potash lime herbicide fungicide insecticide spray "
     "inoculum sowing planting irrigation tillage spacing density depth method technique formulation catalyst "
     "additive temperature temp pressure concentration speed material product recipe brand supplier variedad "
     "genotipo dosis riego temperatura presion especie densidad fertilizante variedade fator cultura linhagem "
     "progenie hibrido adubo adubacao calagem irrigacao espacamento densidade semeadura inseticida herbicida racao "
     "dieta metodo substrato profundidade pressao variante sorte faktor prufglied dungung druck temperatur facteur "
     "variete engrais pression modalite"},
    {Sense::treatment, Nuance::group, "group grp arm sex gender strain breed grupo sexo raza raca gruppe groupe sexe"},
    {Sense::treatment, Nuance::carry_over, "carryover carry"},
    {Sense::whole_plot, Nuance::main,
     "wholeplot mainplot wp wplot mplot parcelaprincipal parcelagrande grossparzelle grossteilstuck hauptparzelle "
     "grandeparcelle parcelleprincipale"},
    {Sense::sub_plot, Nuance::none,
     "subplot subrow subcolumn subcol strip splitplot subsubplot subparcela subsubparcela kleinparzelle "
     "kleinteilstuck sousparcelle"},
    {Sense::run_order, Nuance::none, "run runorder order orden corrida ordem reihenfolge lauf ordre"},
    {Sense::run_order, Nuance::trial, "trial ensaio ensayo versuch essai"},
    {Sense::run_order, Nuance::observation, "obs observation case index"},
    {Sense::replicate, Nuance::none,
     "rep rept replicate replication repeat replica repeticion repeticao repeticoes wiederholung wdh wh repetition"},
    {Sense::block, Nuance::none, "block bl blk iblock subblock bloque bloco blocke bloc"},
    {Sense::site, Nuance::none,
     "site location loc locality place environment env farm field station region county centre center experiment expt "
     "exp sitio localidad localidade local ambiente experimento fazenda finca ort standort umwelt lieu"},
    {Sense::site, Nuance::season, "year yr season ano safra ciclo temporada jahr jahre annee saison"},
    {Sense::site, Nuance::square, "square cuadrado quadrado carre"},
    {Sense::site, Nuance::stage, "stage phase fold foldover etapa fase estadio estagio stadium stade"},
    {Sense::sequence, Nuance::none, "sequence seq secuencia sequencia sequenz"},
    {Sense::period, Nuance::none, "period per periodo periode"},
    {Sense::period, Nuance::place, "position pos posicion posicao"},
    {Sense::row, Nuance::none, "row fila hilera linha lin zeile reihe ligne rang rangee"},
    {Sense::column, Nuance::none, "column col range bed columna coluna spalte saule colonne"},
    {Sense::row, Nuance::located, "fieldrow latitude lat northing"},
    {Sense::column, Nuance::located, "fieldcolumn fieldcol longitude long lon easting"},
    {Sense::sample, Nuance::none,
     "sample quadrat vine shoot stem branch tiller subsample test specimen aliquot duplicate determination "
     "preparation reading plant leaf fruit cluster core muestra submuestra planta amostra subamostra folha fruto "
     "probe pflanze echantillon plante"},
    {Sense::subject, Nuance::none,
     "subject id patient participant person individual volunteer student child animal cow calf steer pig sheep lamb "
     "horse rat mouse rabbit chick bird fish dog judge panelist panellist taster assessor rater sujeto paciente "
     "individuo sujeito vaca provador julgador avaliador catador proband tier kuh sujet vache juge"},
    {Sense::plot, Nuance::none,
     "plot unit pot pen cask box wafer cage tank chamber flask dish tree parcela unidad unidade maceta vaso arvore "
     "arbol baia parzelle teilstuck topf parcelle unite"},
    {Sense::time, Nuance::none,
     "week wk timepoint month visit occasion harvest cut assessment evaluation semana mes cosecha colheita corte "
     "evaluacion avaliacao aval visita zeitpunkt woche wochen monat monate termin schnitt ernte semaine mois visite "
     "recolte coupe"},
    {Sense::time, Nuance::setting, "time hour minute tiempo tempo hora epoca zeit stunde stunden temps heure"},
    {Sense::nuisance, Nuance::day, "day date session fecha data datum dia tag tage jour"},
    {Sense::nuisance, Nuance::material, "batch lot blend lote"},
    {Sense::nuisance, Nuance::none,
     "greek operator machine shift plate set litter herd team bench tray oven part driver car lab laboratory "
     "technician analyst worker farmer grower pair operador operario maquina camada leitegada bediener maschine "
     "schicht operateur portee"},
    {Sense::unknown, Nuance::main, "main whole principal"},
    {Sense::unknown, Nuance::count, "number num no numero nombre"},
    {Sense::unknown, Nuance::share, "fraction share"},
});

constexpr std::size_t shortest_abbreviation = 4;
constexpr double abbreviation_strength = 0.8;
constexpr double compound_strength = 0.7;

using Lexicon = std::map<std::string, Meaning, std::less<>>;

const Lexicon& lexicon() {
  static const Lexicon all = [] {
    Lexicon made;
    for (const auto& [sense, nuance, words] : word_groups) {
      for (const std::string& word : split(words, ' ')) made.emplace(word, Meaning{sense, nuance, 1});
    }
    return made;
  }();
  return all;
}

std::optional<Meaning> as_listed(std::string_view word) {
  for (const std::string_view plural : {"", "s", "es"}) {
    if (!word.ends_with(plural) || (!plural.empty() && word.size() < plural.size() + 3)) continue;
    const auto found = lexicon().find(word.substr(0, word.size() - plural.size()));
    if (found != lexicon().end()) return found->second;
  }
  return {};
}

/// The start of listed words that all have one sense.
std::optional<Meaning> as_abbreviation(std::string_view word) {
  if (word.size() < shortest_abbreviation) return {};
  std::optional<Meaning> found;
  for (auto at = lexicon().lower_bound(word); at != lexicon().end() && at->first.starts_with(word); ++at) {
    if (found && found->sense != at->second.sense) return {};
    if (!found) found = {at->second.sense, at->second.nuance, abbreviation_strength};
  }
  return found;
}

/// Words run together, of which the last says what the column is (grainyield), unless it only says "number" (rowno) or
/// the first says when (prewt).
std::optional<Meaning> as_compound(std::string_view word) {
  for (const std::string_view tail : {"id", "no", "nr", "num", "pos"}) {
    if (word.size() < tail.size() + 3 || !word.ends_with(tail)) continue;
    if (const std::optional<Meaning> head = as_listed(word.substr(0, word.size() - tail.size()))) return head;
  }
  for (const std::string_view head : {"pre", "post", "init", "base"}) {
    const std::optional<Meaning> rest = word.starts_with(head) ? as_listed(word.substr(head.size())) : std::nullopt;
    if (rest && rest->sense == Sense::response && word.size() > head.size() + 1) return as_listed(head);
  }
  for (std::size_t start = 1; start + shortest_abbreviation <= word.size(); ++start) {
    const auto found = lexicon().find(word.substr(start));
    // Too many plain words end like these: percentage, template, candidate, nitrate, saline.
    const bool is_ending = has(std::array<std::string_view, 3>{"te", "ge", "ne"}, word.substr(word.size() - 2));
    if (found != lexicon().end() && !is_ending) return {{found->second.sense, found->second.nuance, compound_strength}};
  }
  return {};
}

/// Of several words, the one whose sense comes first in Sense. Listed words go before those that are only guessed at.
Meaning leading_meaning(const std::vector<std::string>& words) {
  for (const auto lookup : {as_listed, as_abbreviation, as_compound}) {
    Meaning best;
    for (const std::string& word : words) {
      if (const std::optional<Meaning> own = lookup(word); own && own->sense < best.sense) best = *own;
    }
    if (best.sense != Sense::unknown) return best;
  }
  return {};
}

}  // namespace

Meaning meaning_of_word(std::string_view word) { return as_listed(word).value_or(Meaning{}); }

Meaning meaning_of(std::string_view name) {
  std::vector<std::string> words = words_of(name);
  const auto leave_out = [&](std::initializer_list<std::string_view> idle) {
    std::erase_if(words,
                  [&](const std::string& word) { return has(idle, word) || (word[0] >= '0' && word[0] <= '9'); });
  };
  leave_out({"no", "nr", "num", "number"});
  if (const std::optional<Meaning> whole = as_listed(join(words, "")); whole && whole->sense != Sense::unknown)
    return *whole;
  // These say little beside another word: "Batch ID", "Std dev", "Y position", "Seeds per pod".
  leave_out({"id", "y", "std", "data", "test", "per", "type"});
  return leading_meaning(words);
}

Meaning meaning_of_initial(char letter, bool beside_rows) {
  constexpr double strength = 0.45;
  switch (letter) {
    case 'b':
      return {Sense::block, Nuance::none, strength};
    case 'r':
      return {beside_rows ? Sense::row : Sense::replicate, Nuance::none, strength};
    case 'c':
      return beside_rows ? Meaning{Sense::column, Nuance::none, strength} : Meaning{};
    case 's':
      return {Sense::subject, Nuance::none, strength};
    default:
      return {};
  }
}

Sense sense_of(std::string_view name) { return meaning_of(name).sense; }

bool mentions(std::string_view name, Nuance nuance) {
  return std::ranges::any_of(words_of(name),
                             [&](const std::string& word) { return meaning_of_word(word).nuance == nuance; });
}

bool is_control_word(std::string_view label) {
  return has_word(label,
                  " control ctrl check untreated none nil placebo standard blank testigo testemunha controle kontrolle "
                  "unbehandelt temoin ");
}

bool is_site(const Meaning& meaning) {
  return meaning.sense == Sense::site && (meaning.nuance == Nuance::none || meaning.nuance == Nuance::season);
}

bool is_occasion(const Meaning& meaning) {
  return meaning.sense == Sense::time || meaning.sense == Sense::period ||
         has(std::array{Nuance::day, Nuance::season, Nuance::stage, Nuance::descriptor}, meaning.nuance);
}

}  // namespace runsheet
