// Not prose: the words by which names are recognised, in every language at once.
#include "runsheet/read/names.hpp"

#include <algorithm>
#include <array>

#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

/// In the order of Sense.
constexpr std::array<std::string_view, static_cast<int>(Sense::unknown)> vocabulary = {
    " note notes comment comments remark remarks stdorder std standardorder pattern centerpt centrept pttype pointtype "
    "spacetype buildtype nota notas comentario comentarios observaciones observacoes bemerkung bemerkungen kommentar "
    "remarque remarques commentaire ",
    " covariate covariable covar cov baseline initial pre pretest before prior age covariavel inicial edad idade "
    "kovariate kovariable alter vorher initiale ",
    " response y yield yld result outcome value measurement score height weight gain length strength loss count growth "
    "biomass life hardness thickness purity conversion output respuesta rendimiento resultado valor altura peso "
    "produccion resposta rendimento producao produtividade ertrag ausbeute antwort ergebnis messwert wert gewicht hohe "
    "zielgrosse reponse rendement resultat valeur mesure poids hauteur ",
    " treatment treatments carryover treat trt tmt factor variety varieties var cultivar genotype geno gen entry "
    "hybrid clone dose drug diet fertilizer fertiliser nitrogen phosphorus phosphate potassium potash sowing planting "
    "irrigation tillage spacing density method formulation catalyst temperature temp pressure concentration speed "
    "material product recipe tratamiento tratamientos trat variedad genotipo dosis riego temperatura presion "
    "tratamento tratamentos variedade fator adubo irrigacao pressao behandlung variante sorte faktor prufglied dungung "
    "druck temperatur traitement facteur variete engrais pression modalite ",
    " wholeplot wholeplots mainplot mainplots wp wplot mplot parcelaprincipal parcelagrande grossparzelle "
    "grossteilstuck hauptparzelle grandeparcelle parcelleprincipale ",
    " subplot subplots splitplot subsubplot subparcela kleinparzelle kleinteilstuck sousparcelle ",
    " run runs runorder order obs observation observations trial orden corrida ordem ensaio ensayo reihenfolge versuch "
    "lauf ordre essai ",
    " rep reps repl replicate replicates replication replications replica repeticion repeticiones repeticao repeticoes "
    "wiederholung wdh wh repetition ",
    " block blocks blk iblock subblock bloque bloques bloco blocos blocke bloc blocs ",
    " site location loc environment env farm field year season sitio localidad local ambiente ano ort standort jahr "
    "umwelt lieu annee square stage cuadrado quadrado carre ",
    " sequence seq secuencia sequencia sequenz ",
    " period position periodo periode posicion posicao ",
    " row rows fieldrow fila linha zeile reihe ligne rang rangee ",
    " column columns fieldcolumn fieldcol col range columna coluna spalte saule colonne ",
    " sample samples subsample test specimen aliquot duplicate determination reading plant leaf quadrat muestra "
    "submuestra planta amostra probe pflanze echantillon plante ",
    " subject id patient participant person volunteer animal cow pig rat mouse dog judge panelist panellist taster "
    "assessor rater sujeto paciente sujeito vaca proband tier kuh sujet vache juge ",
    " plot plots unit pot pen cask wafer cage tank tree parcela unidad maceta vaso parzelle teilstuck topf parcelle "
    "unite ",
    " time week timepoint month hour visit tiempo semana tempo zeit woche termin temps semaine ",
    " batch lot greek alphabet day date fecha data datum operator machine shift plate set litter bench tray oven "
    "coupon driver car lab laboratory technician analyst worker assembly session pair lote dia operador operario "
    "maquina camada charge tag bediener maschine schicht jour operateur portee ",
};

/// The letters U+00C0 to U+00DF, and again from U+00E0, without their accents.
constexpr std::string_view unaccented = "aaaaaaaceeeeiiiidnooooo ouuuuy s";

bool is_listed(std::string_view word, std::string_view list) {
  return !word.empty() && list.find(text(" ", word, " ")) != std::string_view::npos;
}

std::string run_together(std::string words) {
  std::erase_if(words, [](char letter) { return letter == ' ' || (letter >= '0' && letter <= '9'); });
  return words;
}

std::string_view before_units(std::string_view name) {
  const std::size_t bracket = name.find_first_of("([");
  return name.substr(0, std::min<std::size_t>(bracket == 0 ? name.size() : bracket, 100));
}

}  // namespace

std::string plain_words(std::string_view name) {
  enum class Kind { gap, lower, upper, digit };
  std::string words;
  Kind last = Kind::gap;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const auto byte = static_cast<unsigned char>(name[i]);
    std::string letters(1, name[i]);
    Kind kind = byte >= 0x80 || (byte >= 'a' && byte <= 'z') ? Kind::lower : Kind::gap;
    if (byte >= 'A' && byte <= 'Z') kind = Kind::upper;
    if (byte >= '0' && byte <= '9') kind = Kind::digit;
    if (byte == 0xC3 && i + 1 < name.size()) {
      const auto next = static_cast<unsigned char>(name[++i]);
      letters = next == 0x9F ? "ss" : std::string(1, unaccented[next % 32]);
    }
    const bool starts = last == Kind::gap || (kind == Kind::digit) != (last == Kind::digit) ||
                        (kind == Kind::upper && last == Kind::lower && byte < 0x80);
    if (kind != Kind::gap) words += text(starts && !words.empty() ? " " : "", lower_case(letters));
    last = kind;
  }
  return words;
}

bool has_word(std::string_view name, std::string_view list) {
  const std::string words = plain_words(before_units(name));
  return is_listed(run_together(words), list) ||
         std::ranges::any_of(split(words, ' '), [&](const std::string& word) { return is_listed(word, list); });
}

Sense sense_of(std::string_view name) {
  const std::string words = plain_words(before_units(name));
  std::vector<std::string> parts = split(words, ' ');
  std::erase_if(parts, [&](const std::string& part) { return is_listed(part, " no nr num number "); });
  const std::string whole = run_together(join(parts, ""));
  for (std::size_t sense = 0; sense < vocabulary.size(); ++sense) {
    if (is_listed(whole, vocabulary[sense])) return static_cast<Sense>(sense);
  }
  // These say little beside another word: "Batch ID", "Std dev", "Y position".
  std::erase_if(parts, [&](const std::string& part) { return is_listed(part, " id y std data test "); });
  for (std::size_t sense = 0; sense < vocabulary.size(); ++sense) {
    for (const std::string& part : parts) {
      if (is_listed(part, vocabulary[sense])) return static_cast<Sense>(sense);
    }
  }
  return Sense::unknown;
}

bool is_grouping(Sense sense) {
  return sense >= Sense::whole_plot && sense != Sense::run_order && sense != Sense::time && sense != Sense::unknown;
}

bool is_control_word(std::string_view label) {
  return has_word(label,
                  " control ctrl check untreated none nil placebo standard blank testigo testemunha controle kontrolle "
                  "unbehandelt temoin ");
}

TableMargin margin_of(std::string_view heading) {
  if (heading.size() > 40) return TableMargin::none;
  if (has_word(heading, " mean means average averages avg media medias promedio mittel mittelwert moyenne ") ||
      heading.starts_with("ȳ")) {
    return TableMargin::mean;
  }
  const std::string folded = lower_case(heading);
  if (has_word(heading, " total totals sum sums totales totais suma soma summe gesamt somme totaux ") ||
      is_listed(folded, " yi. y.j y.. σ Σ ∑ ")) {
    return TableMargin::total;
  }
  const bool is_other = is_listed(run_together(plain_words(heading)), " sd se sem stdev stddev variance cv lsd sed ");
  return is_other ? TableMargin::other : TableMargin::none;
}

StatisticName statistic_of(std::string_view heading) {
  // In the order of Statistic. Those in the second list count only as the whole heading.
  constexpr auto lists = std::to_array<std::array<std::string_view, 2>>({
      {"", ""},
      {" se sem stderr stderror standarderror errorestandar erropadrao standardfehler erreurtype ", " ee ep "},
      {" sd stdev stddev stdv stddeviation standarddeviation desviacion desvio desviopadrao desviacionestandar "
       "desviaciontipica standardabweichung stabw ecarttype ",
       " s std de dp dt et "},
      {" variance varianza variancia varianz ", ""},
      {" ± ", ""},
      {" cv lsd sed snr snratio median mediana ci ", " min max minimum maximum range sn "},
      {" mean means average avg media promedio mittel mittelwert moyenne ", " m mw "},
      {" n count nobs samplesize reps replicates plots anzahl effectif repeticiones repeticoes ", " size number "},
  });
  if (heading.size() > 80 || heading == "Se" || heading == "S") return {};
  std::vector<std::string> words = split(plain_words(heading), ' ');
  StatisticName found;
  const std::string whole = join(words, "");
  for (std::size_t kind = 1; kind < lists.size(); ++kind) {
    bool is_named = is_listed(whole, lists[kind][1]);
    if (is_named) words.clear();
    for (std::size_t length = 3; length > 0; --length) {
      for (std::size_t at = 0; at + length <= words.size(); ++at) {
        const auto first = words.begin() + at;
        if (!is_listed(join({first, first + length}, ""), lists[kind][0])) continue;
        words.erase(first, first + length);
        is_named = true;
      }
    }
    if (is_named && found.statistic == Statistic::none) found.statistic = static_cast<Statistic>(kind);
  }
  found.subject = join(words, " ");
  return found;
}

bool names_statistic(std::string_view heading) {
  const Statistic statistic = statistic_of(heading).statistic;
  return margin_of(heading) != TableMargin::none || heading == "n" ||
         (statistic != Statistic::none && statistic != Statistic::count && heading.size() > 1);
}

bool has_cue(std::string_view name, Cue cue) {
  // In the order of Cue.
  constexpr auto lists = std::to_array<std::string_view>({
      " time timepoint week weeks day days month months year years hour hours minute minutes visit date session period "
      "season cut harvest occasion wave tiempo tempo semana semanas dia dias mes meses ano anos hora horas visita "
      "fecha "
      "corte cosecha colheita zeit zeitpunkt woche wochen tag tage monat monate jahr stunde stunden termin schnitt "
      "temps semaine semaines jour jours mois annee heure heures visite coupe recolte ",
      " wk wks hr hrs min mins sec mo yr das dap dat daa dae dai dpi hpi wap tp kw sem ",
      " t w d h ",
      " day date session year season dia fecha ano tag jahr jour annee ",
      " january february march april may june july august september october november december jan feb mar apr jun jul "
      "aug sep sept oct nov dec enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre "
      "diciembre ene abr ago dic janeiro fevereiro marco maio junho julho setembro outubro novembro dezembro fev set "
      "out dez januar februar marz mrz mai juni juli oktober okt dezember janvier fevrier mars avril avr juin juillet "
      "juil aout septembre octobre novembre decembre ",
      " pre post pretest posttest retest before during after baseline mid followup follow up initial final start end "
      "antes durante despues depois inicial seguimiento basal vor nach vorher nachher anfang ende avant pendant apres "
      "initiale finale suivi ",
      " st nd rd th º ª er ",
      " gain change difference diff delta increase increment adg auc audpc slope ganancia ganho cambio diferencia "
      "diferenca zunahme zuwachs differenz ",
      " low medium high small large slow fast cold warm hot bajo baja medio alto alta baixo baixa niedrig hoch bas "
      "basse moyen haut haute ",
      " trait traits analyte characteristic character parameter attribute endpoint metric caracter carater "
      "caracteristica parametro merkmal caractere parametre ",
      " variable variables measure measurement outcome property name key item question variavel medida variabel "
      "mesure ",
      " value values y response resp result score measurement reading data valor resultado respuesta resposta wert "
      "messwert ergebnis valeur resultat reponse ",
      " meas measurement test reading trial run obs observation medida medicion lectura leitura messung mesure ",
      " x v c m q var column col ",
  });
  return has_word(name, lists[static_cast<int>(cue)]);
}

IndexedName split_index(std::string_view heading) {
  constexpr std::string_view gaps = " _.-#";
  const auto tail_of = [&](std::string_view letters) { return heading.find_last_not_of(letters) + 1; };
  std::size_t start = tail_of("0123456789");
  if (start == heading.size()) {
    start = tail_of("IVX");
    if (start == heading.size() && start > 2 && heading.back() >= 'A' && heading.back() <= 'Z') --start;
    if (start > 0 && gaps.find(heading[start - 1]) == std::string_view::npos) start = heading.size();
  }
  const std::string_view stem = heading.substr(0, start);
  if (start == heading.size()) return {std::string(heading), ""};
  return {std::string(stem.substr(0, stem.find_last_not_of(gaps) + 1)), std::string(heading.substr(start))};
}

}  // namespace runsheet
