#include "runsheet/model/formula.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>
#include <set>
#include <unordered_map>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula/notation.hpp"

namespace runsheet {
namespace {

using Atoms = std::vector<int>;
using Terms = std::vector<Atoms>;

Message fewer_terms() { return say("Leave out high-order interactions, as in (A+B+C+D)^2."); }

bool is_numeral(char letter) { return letter >= '0' && letter <= '9'; }

bool is_name_letter(char letter) {
  const char folded = static_cast<char>(letter | 0x20);
  return (folded >= 'a' && folded <= 'z') || is_numeral(letter) || letter == '_' || letter == '.' ||
         static_cast<unsigned char>(letter) >= 0x80;
}

bool starts_letter(char byte) { return (byte & 0xc0) != 0x80; }

/// How much of the text is one bare name. It may hold spaces, and ends before × or a raised digit that no word follows.
std::size_t bare_length(std::string_view rest) {
  const auto is_word_at = [&](std::size_t at) {
    return at < rest.size() && is_name_letter(rest[at]) && !rest.substr(at).starts_with(times_sign);
  };
  std::size_t end = 0;
  for (std::size_t at = 0; is_word_at(at); at = rest.find_first_not_of(' ', end)) {
    const int power = raised_power(rest.substr(at));
    if (power > 0 && !is_word_at(rest.find_first_not_of(' ', at + raised_digits[power].size()))) break;
    end = at + 1;
  }
  return end;
}

/// The name that starts at `at`, which moves past it. It is "" where none starts, and empty where a backtick is left
/// open.
std::optional<std::string> take_name(std::string_view source, std::size_t& at) {
  std::string name;
  if (!source.substr(at).starts_with('`')) {
    name = source.substr(at, bare_length(source.substr(at)));
    at += name.size();
    return name;
  }
  for (++at; at < source.size() && source[at] != '`'; ++at) {
    if (source[at] == '\\' && at + 1 < source.size()) ++at;
    name += source[at];
  }
  if (at == source.size()) return {};
  ++at;
  return name;
}

Atoms merged(const Atoms& a, const Atoms& b) {
  Atoms result;
  result.reserve(a.size() + b.size());
  std::ranges::set_union(a, b, std::back_inserter(result));
  return result;
}

/// Terms in order of arrival, each once.
class TermList {
 public:
  explicit TermList(Terms terms = {}) { add_all(std::move(terms)); }

  void add(Atoms term) {
    const std::size_t hash = TermHash()(term);
    for (auto [same, end] = places_.equal_range(hash); same != end; ++same) {
      if (terms_[same->second] == term) return;
    }
    places_.emplace(hash, terms_.size());
    terms_.push_back(std::move(term));
    if (terms_.size() <= limits::terms.most) return;
    throw Error(
        sentences({say("The formula has more than {most, number} terms, which is the limit.", limits::terms.most),
                   fewer_terms()}));
  }

  void add_all(Terms terms) {
    for (Atoms& term : terms) add(std::move(term));
  }

  const Terms& terms() const { return terms_; }
  Terms take() { return std::move(terms_); }

 private:
  std::unordered_multimap<std::size_t, std::size_t> places_;
  Terms terms_;
};

/// A recursive descent, from the loosest operator to the tightest: + and -, * and /, :, ^.
class FormulaParser {
 public:
  explicit FormulaParser(std::string_view source) : source_(source) {}

  Formula parse() {
    Terms terms = trim(source_).empty() ? Terms{} : sum();
    if (next() == ')') refuse(say("This \")\" closes nothing. Remove it."));
    if (at_ < source_.size()) {
      refuse(say(
          "An operator is missing. Join terms with + * : or /, and put `backticks` around a name with signs in it."));
    }
    std::ranges::stable_sort(terms, {}, &Atoms::size);
    return {std::move(atoms_), std::move(terms)};
  }

 private:
  Message place() const {
    const bool is_at_end = at_ >= source_.size();
    const auto character = std::ranges::count_if(source_.substr(0, at_), starts_letter) + 1;
    if (source_.size() > 200) {
      return is_at_end ? say("The formula cannot be read at its end.")
                       : say("The formula cannot be read at character {character}.", character);
    }
    return is_at_end ? say("The formula \"{formula}\" cannot be read at its end.", source_)
                     : say("The formula \"{formula}\" cannot be read at character {character}.", source_, character);
  }

  [[noreturn]] void refuse(const Message& cause) const { throw Error(sentences({place(), cause})); }

  char next() {
    while (at_ < source_.size() && has(std::string_view(" \t\r\n"), source_[at_])) ++at_;
    return at_ < source_.size() ? source_[at_] : '\0';
  }

  bool take(char wanted) {
    if (next() != wanted) return false;
    ++at_;
    return true;
  }

  bool take(std::string_view wanted) {
    next();
    if (!source_.substr(at_).starts_with(wanted)) return false;
    at_ += wanted.size();
    return true;
  }

  /// Adds to the list the union of each of `a` with each of `b`. `a` may be the list's own terms, as far as `count`.
  void add_products(TermList& list, const Terms& a, std::size_t count, const Terms& b) {
    products_ += static_cast<double>(count) * static_cast<double>(b.size());
    if (products_ > 250 * limits::terms.most)
      refuse(sentences({say("It is too long to multiply out."), fewer_terms()}));
    for (std::size_t i = 0; i < count; ++i) {
      for (const Atoms& right : b) list.add(merged(a[i], right));
    }
  }

  Terms product_of(const Terms& a, const Terms& b) {
    TermList list;
    add_products(list, a, a.size(), b);
    return list.take();
  }

  Terms sum() {
    Terms first = crossing();
    if (next() != '+' && next() != '-') return first;
    TermList list(std::move(first));
    for (;;) {
      if (take('+')) {
        list.add_all(crossing());
      } else if (take('-')) {
        const Terms listed = crossing();
        if (listed.empty()) refuse(say("The mean is always fitted. Remove the \"- 1\"."));
        const std::set<Atoms> dropped(listed.begin(), listed.end());
        Terms kept = list.take();
        std::erase_if(kept, [&](const Atoms& term) { return dropped.contains(term); });
        list = TermList(std::move(kept));
      } else {
        return list.take();
      }
    }
  }

  Terms crossing() {
    TermList list(interaction());
    for (;;) {
      if (take('*')) {
        const Terms right = interaction();
        const std::size_t count = list.terms().size();
        list.add_all(right);
        add_products(list, list.terms(), count, right);
      } else if (take('/')) {
        Atoms all;
        for (const Atoms& term : list.terms()) all = merged(all, term);
        add_products(list, {all}, 1, interaction());
      } else {
        return list.take();
      }
    }
  }

  Terms interaction() {
    Terms terms = power();
    while (take(':') || take(times_sign)) {
      const Terms right = power();
      if (terms.empty() || right.empty()) refuse(say("An interaction needs a column on each side. Remove the 1."));
      terms = product_of(terms, right);
    }
    return terms;
  }

  Terms power() {
    const Terms base = operand();
    Terms terms = base;
    if (!take('^')) return terms;
    if (base.size() == 1 && base[0].size() == 1) {
      Atom square = atoms_[base[0][0]];
      square.power = 2;
      refuse(say("To fit a power of a numeric column, write {square}.", term_formula({square})));
    }
    const int degree = std::min(whole_number(), static_cast<int>(base.size()));
    for (int i = 1; i < degree; ++i) terms = product_of(base, terms);
    return terms;
  }

  int whole_number() {
    int value = 0;
    for (next(); at_ < source_.size() && is_numeral(source_[at_]) && value < 1000; ++at_) {
      value = 10 * value + (source_[at_] - '0');
    }
    if (value < 1) refuse(say("\"^\" needs a whole number after it, as in (A+B+C)^2."));
    return value;
  }

  Terms operand() {
    if (take('(')) {
      limits::require(limits::formula_nesting, ++depth_, say("Write the formula with fewer."));
      Terms terms = sum();
      if (!take(')')) refuse(unclosed());
      --depth_;
      return terms;
    }
    const bool is_quoted = next() == '`';
    Atom atom{name()};
    if (!is_quoted && atom.column == "1") return {};
    if (!is_quoted && atom.column == "I" && take('(')) {
      const bool is_inner_quoted = next() == '`';
      atom = {name()};
      if (!is_inner_quoted && take('(')) atom = applied(atom.column);
      atom.power = take('^') ? whole_number() : 0;
      if (atom.power < 1 || atom.power > highest_power || !take(')')) {
        refuse(say("I() takes a power of one column, from I(x^2) to I(x^9). Write a product as x:z."));
      }
    } else {
      if (!is_quoted && take('(')) atom = applied(atom.column);
      atom.power = std::max(1, raised_power(source_.substr(at_)));
      at_ += raised_digits[atom.power].size();
    }
    if (!has(atoms_, atom)) atoms_.push_back(atom);
    return {{static_cast<int>(std::ranges::find(atoms_, atom) - atoms_.begin())}};
  }

  static Message unclosed() { return say("A \")\" is missing. Close the parenthesis."); }

  /// What follows a function's name and its opening parenthesis.
  Atom applied(const std::string& function) {
    if (!has(function_names, function)) {
      refuse(say(
          "The only functions are log, log10, log2, sqrt and I(x^2). Put `backticks` around a name with parentheses."));
    }
    Atom atom{name(), 1, function};
    if (take(')')) return atom;
    refuse(
        next() == '\0'
            ? unclosed()
            : say("{function}() takes one column and nothing else. For more, put the values in a column of their own.",
                  function));
  }

  std::string name() {
    const bool is_quoted = next() == '`';
    const std::optional<std::string> result = take_name(source_, at_);
    if (!result) refuse(say("A closing backtick is missing. Add it after the name."));
    if (!is_quoted && result->empty())
      refuse(say("A column's name is missing. Add one, or remove the operator before it."));
    return *result;
  }

  std::string_view source_;
  std::size_t at_ = 0;
  int depth_ = 0;
  double products_ = 0;
  std::vector<Atom> atoms_;
};

/// Calls `visit` with each column in the source and where its name stands, as the parser would read them. But a bare
/// name among `whole` is not cut short at a sign.
void for_each_name(std::string_view source, const std::vector<std::string>& whole, const auto& visit) {
  std::string function;
  for (std::size_t at = 0; at < source.size();) {
    const std::size_t start = at;
    std::optional<std::string> name = take_name(source, at);
    for (const std::string& each : whole) {
      const std::size_t end = start + each.size();
      if (end <= at || !source.substr(start).starts_with(each) || bare_length(source.substr(end)) > 0) continue;
      name = each;
      at = end;
    }
    if (at == start) {
      do ++at;
      while (at < source.size() && !starts_letter(source[at]));
      continue;
    }
    if (!name) continue;
    const bool is_bare = source[start] != '`';
    const bool is_function = is_bare && trim(source.substr(at)).starts_with('(');
    const bool is_number = is_bare && (*name == "1" || trim(source.substr(0, start)).ends_with('^'));
    if (!is_function && !is_number) visit(Atom{*name, 1, function}, start, at);
    function = is_function && has(function_names, *name) ? *name : "";
  }
}

}  // namespace

double function_value(const Atom& atom, double value) {
  if (atom.function == "log") return std::log(value);
  if (atom.function == "log10") return std::log10(value);
  if (atom.function == "log2") return std::log2(value);
  return atom.function == "sqrt" ? std::sqrt(value) : value;
}

Formula parse_formula(std::string_view source) {
  limits::require(limits::formula_length, static_cast<double>(source.size()), say("Shorten it with * or ^."));
  return FormulaParser(source).parse();
}

std::vector<std::string> mentioned_columns(std::string_view source) {
  std::vector<std::string> names;
  for (const Atom& atom : mentioned_atoms(source)) {
    if (!has(names, atom.column)) names.push_back(atom.column);
  }
  return names;
}

std::vector<Atom> mentioned_atoms(std::string_view source) {
  std::vector<Atom> atoms;
  for_each_name(source, {}, [&](const Atom& atom, std::size_t /*start*/, std::size_t /*end*/) {
    if (!has(atoms, atom)) atoms.push_back(atom);
  });
  return atoms;
}

std::string with_columns_renamed(std::string_view source, const std::map<std::string, std::string>& renamed) {
  std::string result;
  std::size_t copied = 0;
  std::vector<std::string> whole;
  for (const auto& [name, _] : renamed) {
    if (std::ranges::all_of(name, [](char letter) { return is_name_letter(letter) || letter == ' '; }))
      whole.push_back(name);
  }
  for_each_name(source, whole, [&](const Atom& atom, std::size_t start, std::size_t end) {
    if (!renamed.contains(atom.column)) return;
    result += text(source.substr(copied, start - copied), formula_name(renamed.at(atom.column)));
    copied = end;
  });
  return text(result, source.substr(copied));
}

std::vector<Atom> atoms_of(const Formula& formula, const Atoms& term) {
  std::vector<Atom> atoms;
  for (const int atom : term) atoms.push_back(formula.atoms[atom]);
  return atoms;
}

std::string formula_name(std::string_view column) {
  const bool is_word = !column.empty() && !is_numeral(column[0]) && !has(column, ' ');
  if (is_word && bare_length(column) == column.size()) return text(column);
  std::string result = "`";
  for (const char letter : column) result += letter == '`' || letter == '\\' ? text('\\', letter) : text(letter);
  return result + '`';
}

std::vector<std::string> formula_columns(const Formula& formula) {
  std::vector<char> used(formula.atoms.size());
  for (const Atoms& term : formula.terms) {
    for (const int atom : term) used[atom] = 1;
  }
  std::vector<std::string> names;
  for (std::size_t atom = 0; atom < used.size(); ++atom) {
    if (used[atom] && !has(names, formula.atoms[atom].column)) names.push_back(formula.atoms[atom].column);
  }
  return names;
}

}  // namespace runsheet
