// Not prose: the words by which grades are recognised, in English, Spanish and Portuguese at once.
#include "runsheet/recognize/grades.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "runsheet/core/text.hpp"
#include "runsheet/read/names.hpp"

namespace runsheet {
namespace {

/// Steps from low to high, between bars. Each has its words without accents or spaces.
constexpr auto grade_scales = std::to_array<std::string_view>({
    " verypoor verybad terrible awful muymalo muymala pesimo pesima pessimo pessima muitoruim "
    "| poor bad unacceptable unsatisfactory malo mala deficiente ruim mau "
    "| fair average moderate medium ok acceptable adequate satisfactory regular aceptable aceitavel razoavel "
    "| good bueno buena bom boa "
    "| verygood muybueno muybuena muitobom muitoboa "
    "| excellent outstanding excelente otimo otima ",

    " none no nil absent clean healthy ninguno ninguna nulo nula ausente sano sana nenhum nenhuma sadio sadia "
    "| trace minimal veryslight verylow muybajo muybaja muitobaixo muitobaixa "
    "| slight mild light low minor weak leve ligero ligera bajo baja baixo baixa fraco fraca "
    "| moderate medium intermediate moderado moderada medio media "
    "| severe high heavy major strong serious severo severa grave alto alta fuerte forte "
    "| verysevere veryhigh extreme muygrave muyalto muyalta muitograve muitoalto muitoalta "
    "| dead muerto muerta morto morta ",

    " stronglydisagree totalmenteendesacuerdo muyendesacuerdo discordototalmente "
    "| disagree endesacuerdo discordo "
    "| somewhatdisagree slightlydisagree "
    "| neutral undecided neither neitheragreenordisagree neutro indiferente "
    "| somewhatagree slightlyagree "
    "| agree deacuerdo concordo "
    "| stronglyagree totalmentedeacuerdo muydeacuerdo concordototalmente ",

    " verydissatisfied muyinsatisfecho muitoinsatisfeito "
    "| dissatisfied unsatisfied insatisfecho insatisfeito "
    "| neutral neutro indiferente "
    "| satisfied satisfecho satisfeito "
    "| verysatisfied muysatisfecho muitosatisfeito ",

    " never nunca "
    "| rarely seldom raravez raramente "
    "| sometimes occasionally aveces asvezes "
    "| often frequently amenudo frecuentemente frequentemente "
    "| always siempre sempre ",

    " muchworse muchopeor muitopior "
    "| worse peor pior "
    "| same unchanged nochange igual "
    "| better improved mejor melhor "
    "| muchbetter muchimproved muchomejor muitomelhor ",
});

}  // namespace

std::vector<std::string> grades_in(const Column& column) {
  constexpr std::size_t most_labels = 7;
  std::vector<std::string> labels;
  for (const std::string& cell : column.cells) {
    if (!cell.empty() && !has(labels, cell)) labels.push_back(cell);
    if (labels.size() > most_labels) return {};
  }
  for (const std::string_view scale : grade_scales) {
    const std::vector<std::string> steps = split(scale, '|');
    std::map<std::ptrdiff_t, std::string> by_step;
    for (const std::string& label : labels) {
      const std::string word = join(split(plain_words(label), ' '), "");
      const auto step = std::ranges::find_if(steps, [&](const std::string& words) { return is_listed(word, words); });
      if (word.empty() || step == steps.end() || !by_step.emplace(step - steps.begin(), label).second) break;
    }
    if (labels.size() < 2 || by_step.size() < labels.size()) continue;
    labels.clear();
    for (const auto& [step, label] : by_step) labels.push_back(label);
    return labels;
  }
  return {};
}

}  // namespace runsheet
