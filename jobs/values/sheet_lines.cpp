#include "jobs/values/sheet_lines.h"

#include <algorithm>

#include "core/error.h"
#include "core/text.h"
#include "core/words.h"

namespace cradle {
namespace {

const Message<Text> kRatioGearsUnreadable{"ratio-gears-unreadable",
                                          "{} is not four gears of 10 to 200 teeth.",
                                          "Write [a, b, c, d] or \"a/b x c/d\"."};
const Message<Count> kShopLinesTooMany{"shop-lines-too-many", "a cut may have {} lines of its own at most."};
const Message<Text, Count, Count> kShopLineUnreadable{
    "shop-line-unreadable",
    "{} is not a label of up to {} characters, a colon, and a value of up to {}, such as \"Arbor: A-17\"."};
const Message<Text> kShopLineNamesSetting{"shop-line-names-setting", "{} is a setting.",
                                          "Give it by its key, so that it is verified."};
const Message<Text> kShopLineGivenTwice{"shop-line-given-twice", "{} is given twice.", "Keep one."};

// Within these limits a printed page still has room for its columns.
constexpr std::size_t kMostShopLines = 8;
constexpr std::size_t kMostLabelLength = 30;
constexpr std::size_t kMostValueLength = 20;

}  // namespace

ChangeGears read_change_gears(std::string_view typed) {
  std::string text = lower_case(typed);
  for (const char* mark :
       {"[", "]", "(", ")", ",", ";", "/", ":", "-", "–", "x", "×", "*", "·", "\t", "\u00A0"})
    text = replaced(text, mark, " ");
  std::vector<std::string> words = split(text, ' ');
  std::erase(words, "");
  ChangeGears gears{};
  for (std::size_t i = 0; i < gears.size(); ++i) {
    const bool is_count = words.size() == 4 && words[i].size() <= 3 &&
                          words[i].find_first_not_of("0123456789") == std::string::npos;
    gears[i] = is_count ? std::stoi(words[i]) : 0;
    if (gears[i] < 10 || gears[i] > 200) throw InputError(kRatioGearsUnreadable(in_quotes(typed)));
  }
  return gears;
}

std::vector<ShopLine> read_shop_lines(std::string_view typed) {
  std::vector<ShopLine> lines;
  for (const std::string& line : split(replaced(std::string(typed), "\r", "\n"), '\n')) {
    if (trimmed(line).empty()) continue;
    if (lines.size() == kMostShopLines) throw InputError(kShopLinesTooMany(kMostShopLines));
    const std::size_t mark = std::min(line.find_first_of(":="), line.size());
    const ShopLine read{.label = one_line(line.substr(0, mark), "a label"),
                        .value = one_line(line.substr(std::min(mark + 1, line.size())), "a value")};
    if (read.label.empty() || read.value.empty() || character_count(read.label) > kMostLabelLength ||
        character_count(read.value) > kMostValueLength) {
      throw InputError(kShopLineUnreadable(in_quotes(trimmed(line)), kMostLabelLength, kMostValueLength));
    }
    const auto is_label = [&](std::string_view label) { return folded(label) == folded(read.label); };
    // Nothing here is calculated or verified, so it must not pass for a setting.
    if (std::ranges::any_of(all_settings(), is_label, &SettingInfo::label) ||
        std::ranges::any_of(std::array{"Decimal ratio", "Ratio gears"}, is_label))
      throw InputError(kShopLineNamesSetting(in_quotes(read.label)));
    if (std::ranges::any_of(lines, is_label, &ShopLine::label))
      throw InputError(kShopLineGivenTwice(in_quotes(read.label)));
    lines.push_back(read);
  }
  return lines;
}

std::string print_shop_lines(const std::vector<ShopLine>& lines) {
  std::vector<std::string> texts;
  texts.reserve(lines.size());
  for (const ShopLine& line : lines) texts.push_back(line.label + ": " + line.value);
  return joined(texts, "\n");
}

}  // namespace cradle
