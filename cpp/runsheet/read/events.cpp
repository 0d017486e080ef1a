// Not prose: the words by which names are recognised, in every language at once.
#include "runsheet/read/events.hpp"

#include <algorithm>
#include <array>

#include "runsheet/core/text.hpp"
#include "runsheet/read/vocabulary.hpp"

namespace runsheet {
namespace {

struct EventWords {
  std::string_view chief;
  std::string_view opposite;
  bool is_result = true;
  bool is_vague = false;
};

/// In the singular. The last is that of plain answers.
constexpr auto event_words = std::to_array<EventWords>({
    {" dead died death killed kill mortality muerto muerta muerte mortalidad morto morta mortalidade tot tote "
     "gestorben abgestorben mortalitat mort morte mortalite deces ",
     " alive live living lived survived surviving survivor survival survive vivo viva sobreviviente supervivencia "
     "sobrevivente sobrevivencia lebend lebende lebendig uberlebt uberlebende vivant vivante survie survivant "},
    {" germinated germination germ emerged emergence sprouted hatched rooted germinada germinado germinacion "
     "germinacao emergida enraizada gekeimt gekeimte keimung aufgelaufen germe germee levee ",
     " ungerminated unhatched unrooted dormant ungekeimt "},
    {" success successful succeeded pass passed cured recovered responded responder correct exito acierto sucesso "
     "acerto erfolg bestanden richtig succes reussite reussi ",
     " failure fail failed incorrect wrong fracaso fallo fracasso falha misserfolg falsch echec "},
    {" infected infection diseased disease sick infested damaged affected incidence rotten infectado infectada "
     "enfermo enferma doente incidencia infiziert befallen krank kranke infecte infectee malade ",
     " healthy uninfected undamaged unaffected clean sound sano sana sadio sadia gesund gesunde sain saine ", false},
    {" defective rejected reject nonconforming bad defectuoso defeituoso fehlerhaft ausschuss defectueux ",
     " good ok accepted accept conforming bueno bom gut bon conforme ", false},
    {" positive present positivo presente positiv positif ", " negative absent negativo ausente negativ negatif ",
     false, true},
    {" yes true si sim ja oui verdadero verdadeiro wahr vrai ", " no false nao nein non falso faux ", false},
});

constexpr std::string_view trial_words =
    " sown tested exposed trials tried attempts attempted planted seeded inoculated treated examined inspected "
    "assessed sampled released challenged atrisk outof samplesize denominator sembrada sembrado semeada plantada "
    "evaluada evaluado avaliada avaliado expuesto exposto probado testado tratado intento tentativa gesat ausgesat "
    "getestet untersucht gepruft versuche seme semee testee examine traite essais ";
constexpr std::string_view total_words = " total tot ntotal ntot totale totais totaux gesamt insgesamt gesamtzahl ";
constexpr std::string_view thing_words =
    " seeds plants seedlings cuttings leaves fruits flowers pods tubers trees insects larvae eggs flies beetles aphids "
    "animals mice rats birds patients subjects items units semillas plantas frutos insectos larvas huevos sementes "
    "insetos ovos animales animais samen pflanzen tiere eier larven graines plantes insectes larves oeufs animaux ";
/// Besides the measurements among the word groups.
constexpr std::string_view measure_words =
    " yield yld grain straw percent percentage pct perc proportion prop fraction rate ratio index severity mean "
    "average avg sd se mark point speed age cost kg g mg cm mm ml ha ppm rendimiento rendimento produccion producao "
    "prod porcentaje porcentagem taxa tasa indice ertrag prozent anteil rendement pourcentage taux ";

bool lists_any(std::string_view list, const std::vector<std::string>& words) {
  return std::ranges::any_of(words, [&](std::string_view word) {
    return is_listed(word, list) || (word.size() > 3 && word.ends_with('s') &&
                                     (is_listed(word.substr(0, word.size() - 1), list) ||
                                      (word.ends_with("sses") && is_listed(word.substr(0, word.size() - 2), list))));
  });
}

bool is_numeral(const std::string& word) { return !word.empty() && word[0] >= '0' && word[0] <= '9'; }

/// Lodged, pupated, brotadas.
bool is_participle(const std::string& word) {
  const auto ends = [&](std::string_view tail) { return word.size() >= tail.size() + 3 && word.ends_with(tail); };
  return (ends("ed") && !ends("eed") && word.size() > 5) || ends("ados") || ends("adas") || ends("idos") ||
         ends("idas");
}

}  // namespace

Event event_of(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  // Beside another word, "no" is a number and "tot" a total.
  const std::size_t families = event_words.size() - (words.size() > 1);
  std::vector<std::string> telling = words;
  if (words.size() > 1) std::erase(telling, "tot");
  const bool is_negated = words.size() > 1 && is_listed(words[0], " not non nao nicht ");
  for (std::size_t family = 0; family < families; ++family) {
    const auto& [chief, opposite, is_result, is_vague] = event_words[family];
    const bool is_chief = lists_any(chief, telling);
    if (is_chief || lists_any(opposite, telling))
      return {static_cast<int>(family), is_chief != is_negated, is_result, is_vague};
  }
  return {};
}

Event event_of_label(std::string_view label) {
  const std::string mark = lower_case(label);
  return event_of(is_listed(mark, " y t s j o + ") ? "yes" : is_listed(mark, " n f - ") ? "no" : label);
}

bool negates(std::string_view name, std::string_view other) {
  const std::string own = join(words_of(name), "");
  const std::string plain = join(words_of(other), "");
  return plain.size() > 3 && own.ends_with(plain) &&
         is_listed(own.substr(0, own.size() - plain.size()), " not non un no nao nicht sin sem sans ");
}

bool are_opposites(std::string_view name, std::string_view other) {
  const Event one = event_of(name);
  const Event two = event_of(other);
  return (one.family >= 0 && one.family == two.family && one.is_chief != two.is_chief) || negates(name, other) ||
         negates(other, name);
}

bool are_opposite_labels(std::string_view label, std::string_view other) {
  const Event one = event_of_label(label);
  const Event two = event_of_label(other);
  return (one.family >= 0 && two.family >= 0 && one.is_chief != two.is_chief) || are_opposites(label, other);
}

CountName count_name_of(std::string_view name) {
  std::vector<std::string> words = words_of(name);
  const bool is_numbered = std::erase_if(words, is_numeral) > 0;
  const auto is_measure = [&](const std::string& word) {
    const Meaning meaning = meaning_of_word(word);
    // "Dead, day 3" is a count, and "days to death" is not.
    if (meaning.sense == Sense::time || meaning.nuance == Nuance::day) return !is_numbered;
    return meaning.sense == Sense::response && meaning.nuance == Nuance::none && !is_listed(word, " final after post ");
  };
  const std::vector<std::string> with_units = split(plain_words(name), ' ');
  if (has(name, '%') || lists_any(measure_words, with_units) || std::ranges::any_of(with_units, is_measure))
    return CountName::none;
  const std::string whole = join(words, "");
  if (whole == "n") return CountName::letter_n;
  if (whole != "tot" && whole != "no" && event_of(name).family >= 0) return CountName::event;
  if (lists_any(trial_words, words) || is_listed(whole, trial_words)) return CountName::trials;
  if (std::ranges::any_of(words, is_participle)) return CountName::event;
  if (lists_any(total_words, words)) return CountName::total;
  if (lists_any(thing_words, words)) return CountName::things;
  if (is_listed(whole, " y r count response resp result outcome respuesta resposta ")) return CountName::anonymous;
  const Sense sense = sense_of(name);
  return sense == Sense::response || sense == Sense::unknown ? CountName::other : CountName::none;
}

bool may_be_percentage(std::string_view name) {
  return has_word(
      name,
      " germination germ emergence mortality survival incidence infection germinacion germinacao mortalidad "
      "mortalidade supervivencia sobrevivencia incidencia keimung mortalitat mortalite survie levee ");
}

std::optional<HeadingTotal> total_in_heading(std::string_view heading) {
  constexpr std::string_view digits = "0123456789";
  constexpr std::size_t most_digits = 6;
  const std::size_t last = heading.find_last_of(digits);
  const std::size_t before = last == heading.npos ? last : heading.find_last_not_of(digits, last);
  if (before == heading.npos || last - before > most_digits || has(heading, '%')) return {};
  const std::string unit = plain_words(heading.substr(last + 1));
  const std::string_view head = trim(heading.substr(0, before + 1));
  std::vector<std::string> words = split(plain_words(head), ' ');
  const int total = std::stoi(std::string(heading.substr(before + 1, last - before)));
  if (words.empty() || total < 2 || !(unit.empty() || is_listed(unit, thing_words) || is_listed(unit, trial_words)))
    return {};
  const bool is_spelt_out = is_listed(words.back(), " of outof de von sur ");
  // A stroke after a number is that of a date.
  const bool has_sign =
      (head.ends_with('/') && !is_numeral(words.back())) || (head.ends_with('=') && words.back() == "n");
  if (!is_spelt_out && !has_sign) return {};
  if (!head.ends_with('/')) words.pop_back();
  if (!words.empty() && words.back() == "out") words.pop_back();
  return HeadingTotal{join(words, " "), total, is_spelt_out};
}

}  // namespace runsheet
