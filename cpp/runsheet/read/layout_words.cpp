// Not prose: the words that tell how a sheet is laid out, such as those of margins, statistics and times.
#include <algorithm>
#include <array>

#include "runsheet/core/text.hpp"
#include "runsheet/read/vocabulary.hpp"

namespace runsheet {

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
  const bool is_other = is_listed(join(words_of(heading), ""), " sd se sem stdev stddev variance cv lsd sed ");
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
  // In the order of Cue. Times and working days are also all those of the word groups.
  constexpr auto lists = std::to_array<std::string_view>({
      " wave ",
      " wk wks hr hrs min mins sec mo yr das dap dat daa dae dai dpi hpi wap tp kw sem ",
      " t w d h ",
      "",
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
      " dose dosage rate amount concentration conc temperature temp pressure speed density depth spacing ph nitrogen "
      "dosis tasa taxa temperatura presion pressao concentracion concentracao velocidad velocidade densidad densidade "
      "profundidad profundidade espacamento menge druck temperatur konzentration pression vitesse ",
      " trait traits analyte characteristic character parameter attribute endpoint metric caracter carater "
      "caracteristica parametro merkmal caractere parametre ",
      " variable variables measure measurement outcome property name key item question variavel medida variabel "
      "mesure ",
      " value values y response resp result score measurement reading data valor resultado respuesta resposta wert "
      "messwert ergebnis valeur resultat reponse ",
      " meas measurement test reading trial run obs observation medida medicion lectura leitura messung mesure ",
      " x v c m q var column col ",
  });
  const auto is_time = [&](const std::string& word) {
    // In a heading these are more often other words, or too short to name a column.
    const Meaning meaning = is_listed(word, " per data wk yr ") ? Meaning{} : meaning_of_word(word);
    if (meaning.nuance == Nuance::day || meaning.nuance == Nuance::season) return true;
    return cue == Cue::time &&
           (meaning.sense == Sense::time || (meaning.sense == Sense::period && meaning.nuance == Nuance::none));
  };
  if ((cue == Cue::time || cue == Cue::working_day) && std::ranges::any_of(words_of(name), is_time)) return true;
  return has_word(name, lists[static_cast<int>(cue)]);
}

}  // namespace runsheet
