#include "scans/formats/tables/table_words.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "core/text.h"

namespace cradle {
namespace {

/// In these lists, a word that ends in * stands for all that start so.
struct RoleWords {
  ValueRole role;
  std::string_view plain;
  /// Words that mean the role only in a heading. In a name they could mean anything.
  std::string_view in_headings;
};

constexpr std::array<RoleWords, 5> kRoleWords{{
    {ValueRole::direction, "normal normals normale* vector* vektor* vecteur* vettor* ijk",
     "n i j k norm nrm vec vect dir direction* direzion* direccion* richtung* cos cosine*"},
    {ValueRole::other, "tol toler* toleranz* tolleranz* utol ltol uptol lotol lowtol outtol",
     "ot ut min max upper lower sigma std stddev uncert* angle* angol* angulo* winkel* theta phi azimuth* "
     "radius raggio rayon radio"},
    {ValueRole::deviation, "dev devs devia* abw abweich* delta diff differen* ecart* scost* scarto desv*",
     "d err error* errore erreur* fehler gap offset resid* dist distan* abstand*"},
    {ValueRole::nominal, "nom noml nominal* nominaux soll* nenn* theo theor* teo teor* targ consigne*",
     "target* tgt cad design* ref refer* riferiment* model* ideal expected master cible objetivo"},
    {ValueRole::measured,
     "act actl actual* meas measured ist istwert* istmass* istpunkt* istdaten istpos* istkoord* gemessen* "
     "messwert* mesure* misurat* medid* reel* real reale reali reales rilevat* effettiv* attual*",
     "m a mes mis med mess* measur* misur* medic* releve* scan scanned probed cmm test found"},
}};

/// Words that are known, but say nothing about a column's role.
constexpr std::string_view kIdleWords =
    "p r pos position* posizione posicion coord* koord* value* wert* valeur* valor* point* punkt* punt* pt "
    "pnt data daten in en name";

constexpr std::string_view kCountingWords =
    "no nr id index number nummer numero flank* column col colonn* columna spalte row zeile ligne riga fila "
    "tooth zahn dent dente diente";

constexpr std::string_view kStatisticWords =
    "total* grand subtotal sum summe somme somma suma gesamt* ergebnis mean average avg median* mittel* "
    "durchschnitt moyenne media promedio min max minim* maxim* massimo range spannweite etendue std stdev "
    "stddev standard* sigma rms count anzahl";

bool is_listed(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    const std::string_view entry = list.substr(0, list.find(' '));
    if (entry.ends_with('*') ? word.starts_with(entry.substr(0, entry.size() - 1)) : word == entry)
      return true;
    list.remove_prefix(std::min(list.size(), entry.size() + 1));
  }
  return false;
}

ValueRole role_of_word(std::string_view word, bool in_heading) {
  for (const RoleWords& words : kRoleWords) {
    if (is_listed(word, words.plain) || (in_heading && is_listed(word, words.in_headings))) return words.role;
  }
  return ValueRole::unstated;
}

std::string_view unit_of_word(std::string_view word) {
  for (const auto& [unit, list] : {std::pair{"mm", "mm millimet* milimet*"},
                                   {"inch", "in inch inches zoll pouce* pollic* pulg*"},
                                   {"cm", "cm centimet* zentimet*"},
                                   {"um", "um micron* micromet* mikromet*"},
                                   {"m", "m meter meters metre metres metri metros"}}) {
    if (is_listed(word, list)) return unit;
  }
  return {};
}

bool is_axis_word(std::string_view word) { return word == "x" || word == "y" || word == "z"; }

std::string without_accents(std::string_view cell) {
  std::string text = readable_cell(cell);
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return text;
  for (const auto& [to, letters] : {std::pair{"e", "é è ê É"},
                                    {"a", "á à ä"},
                                    {"o", "ó ò ö"},
                                    {"i", "í"},
                                    {"u", "µ μ ü"},
                                    {"ss", "ß"},
                                    {" ", "\u00A0 ° º"},
                                    {" delta ", "Δ ∆ δ 偏差"},
                                    {" nominal ", "理论 名义 标称 理論 設計"},
                                    {" actual ", "实测 实际 测量 実測 測定"}}) {
    for (const std::string& letter : split(letters, ' ')) text = replaced(text, letter, to);
  }
  return text;
}

/// Adds a word, and splits off an axis that is joined to it: "nomx" and "xp" are two words each, but
/// "Toleranz" and "Rz" are one.
void add_word(std::string word, std::vector<std::string>& words) {
  const auto known = [](std::string_view rest) {
    return role_of_word(rest, true) != ValueRole::unstated || (rest != "r" && is_listed(rest, kIdleWords)) ||
           !unit_of_word(rest).empty();
  };
  if (word.size() > 1 && is_axis_word(word.substr(0, 1)) && known(word.substr(1))) {
    words.push_back(word.substr(0, 1));
    word.erase(0, 1);
  } else if (word.size() > 1 && is_axis_word(word.substr(word.size() - 1)) &&
             (word == "nz" || !word.ends_with("nz")) && known(word.substr(0, word.size() - 1))) {
    words.push_back(word.substr(0, word.size() - 1));
    word.erase(0, word.size() - 1);
  }
  if (!word.empty()) words.push_back(std::move(word));
}

/// The cell's words in lower case, split at anything but a letter and where a capital follows a small letter.
std::vector<std::string> words_of_cell(std::string_view cell) {
  constexpr std::size_t kLongestCell = 400;
  const std::string text =
      replaced(replaced(without_accents(cell.substr(0, kLongestCell)), "3D", " "), "3d", " ");
  const auto is_small = [](char letter) { return letter >= 'a' && letter <= 'z'; };
  const auto is_capital = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
  std::vector<std::string> words;
  std::string word;
  for (const char letter : text + ' ') {
    const bool is_letter =
        is_small(letter) || is_capital(letter) || static_cast<unsigned char>(letter) >= 0x80;
    if (!word.empty() && (!is_letter || (is_capital(letter) && is_small(word.back()) && word.size() > 1)))
      add_word(lower_case(std::exchange(word, {})), words);
    if (is_letter) word += letter;
  }
  return words;
}

}  // namespace

std::string readable_cell(std::string_view cell) {
  std::string text(cell);
  std::ranges::replace_if(
      text, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, ' ');
  // The blank keeps the first letters from passing for a byte-order mark.
  return is_utf8(text) ? text : decode_text(" " + text).substr(1);
}

HeadingMeaning meaning_of_heading(std::string_view heading) {
  const std::vector<std::string> words = words_of_cell(heading);
  const std::string lower = lower_case(heading);
  const auto has_one_of = [&](std::initializer_list<const char*> marks) {
    return std::ranges::any_of(
        marks, [&](const char* mark) { return (lower + '$').find(mark) != std::string::npos; });
  };
  // "m" and "in" are units only in these forms. Elsewhere "m" means measured, and "in" is a preposition.
  const bool metres = words.size() == 1 || has_one_of({"[m]", "(m)", "/m$", "/ m$", "in m$", "en m$"});
  const bool inches = has_one_of({"in$", "in.", "in]", "in)"});
  HeadingMeaning meaning{.understood = !words.empty()};
  std::vector<ValueRole> roles;
  int axes = 0;
  for (const std::string& word : words) {
    const bool is_unit = word == "m" ? metres : word == "in" ? inches : !unit_of_word(word).empty();
    if (is_axis_word(word)) {
      meaning.axis = word[0] - 'x';
      ++axes;
    } else if (is_unit) {
      meaning.unit = unit_of_word(word);
    } else {
      roles.push_back(role_of_word(word, true));
      const bool counts = is_listed(word, kCountingWords);
      meaning.counts |= counts;
      meaning.understood &= counts || roles.back() != ValueRole::unstated || is_listed(word, kIdleWords);
    }
  }
  if (axes != 1) meaning.axis.reset();
  meaning.counts &= axes == 0;
  // The roles are in the order in which they outweigh each other: an "actual normal" is a normal.
  const auto has = [&](ValueRole role) { return std::ranges::count(roles, role) > 0; };
  const auto first = std::ranges::find_if(kRoleWords, has, &RoleWords::role);
  if (first != kRoleWords.end()) meaning.role = first->role;
  if (meaning.role == ValueRole::nominal && has(ValueRole::measured)) meaning.role = ValueRole::deviation;
  return meaning;
}

ValueRole role_of_label(std::string_view label) {
  // DMIS writes a feature as it should be, and as it was found.
  label = trimmed(label);
  if (label.starts_with("F(")) return ValueRole::nominal;
  if (label.starts_with("FA(")) return ValueRole::measured;
  ValueRole role = ValueRole::unstated;
  for (const std::string& word : words_of_cell(label)) {
    const ValueRole own = role_of_word(word, false);
    if (own == ValueRole::unstated) continue;
    if (role != ValueRole::unstated && role != own) return ValueRole::unstated;
    role = own;
  }
  return role;
}

std::size_t words_with_role(std::string_view line, ValueRole role) {
  return std::ranges::count_if(words_of_cell(line),
                               [&](const std::string& word) { return role_of_word(word, false) == role; });
}

bool labels_statistic(std::string_view label) {
  if (label.size() < 3 || label.find_first_of("0123456789") != std::string_view::npos) return false;
  const auto may_follow = [](const std::string& word) {
    return is_listed(word, kStatisticWords) || is_listed(word, "dev deviation value values wert");
  };
  const std::vector<std::string> words = words_of_cell(label);
  return !words.empty() && is_listed(words[0], kStatisticWords) && std::ranges::all_of(words, may_follow);
}

std::string axes_named_in(std::string_view line) {
  constexpr std::size_t kPiece = 200;
  constexpr std::size_t kLongestHeading = 4000;
  std::string axes;
  for (line = line.substr(0, kLongestHeading); !line.empty();) {
    const std::string_view piece = line.substr(0, line.find_first_of(" \t,;|", kPiece));
    for (const std::string& word : words_of_cell(piece)) {
      if (is_axis_word(word) && axes.find(word) == std::string::npos) axes += word;
    }
    line.remove_prefix(piece.size());
  }
  return axes;
}

std::string unit_stated_by(std::string_view line) {
  const std::vector<std::string> words = words_of_cell(line);
  const auto mark = std::ranges::find_if(words, [](const std::string& word) {
    return is_listed(word, "unit units einheit* masseinheit* langeneinheit* unite unites unita unidad*");
  });
  if (words.end() - mark < 2 || (mark != words.begin() && !is_listed(mark[-1], "length linear"))) return {};
  return std::string(unit_of_word(mark[1] == "in" && words.end() - mark > 2 ? mark[2] : mark[1]));
}

}  // namespace cradle
