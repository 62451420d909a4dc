#include "service/page_words.h"

#include <utility>

#include "core/text.h"
#include "service/field_names.h"

namespace cradle {
namespace {

/// In order: a whole phrase comes before the word within it.
constexpr std::pair<std::string_view, std::string_view> kPagePhrases[] = {
    {"the Tester page or cradle develop", "the Tester page"},
    {"use cradle develop", "use the Tester page"},
    {" If that is meant, give --withdraw-tester.", ""},
    {"To have them calculated again, give --afresh",
     "To have them calculated again, clear the held settings"},
    {"Make the new revision with cradle job refresh", "Make the new revision on the job's page"},
    {"say which with cradle job claim", "say which on the job's page"},
    {": give --machine.", "."},
    {"give --cut-after-repair", "say so on the inspection's page"},
    {"give --confirm-part", "say so on the inspection's page"},
    {"with --probe-radius, or --probe-radius 0", "under Options, or 0"},
    {"Check --probe-radius", "Check the probe radius"},
    {"not --probe-radius", "not the one that was typed"},
    {"give --dials uncorrected, or else --dials printed", "choose below"},
    {"give --deviations-from target", "say so under Options"},
    {", or with cradle shop name", ""},

    {" Start one with cradle new machine.", ""},
    {"run cradle job check on it", "have it checked"},
    {"as cradle grid --flank both gives them", "as the job's nominal points are"},
    {"Give --scan-units ", "Set the scan's units to "},
    {"give --scan-units ", "set the scan's units to "},
    {"--scan-units", "the scan's units"},
    {"Give --member ", "Send it as the "},
    {"give --member ", "send it as the "},
    {"--member", "the member"},
    {"Leave out --align none", "Under Options, align on the datum"},
    {"Give --align none to say so", "To say so, choose none for Align on, under Options"},
    {"Give it to compare or correct as --deviations, in place of a scan",
     "On the Inspect page, say under Options that the file holds deviations"},
    {"Give it as --deviations", "Say under Options that the file holds deviations"},
    {"add --columns ", "give the columns as "},
    {"give --columns", "fill in the columns"},
    {"with --columns", "in the field for columns"},
    {"such as --columns ", "in the field for columns, such as "},
    {" or --columns ", " or "},
    {"and --columns", "and the columns"},
    {"--columns", "The field for columns"},
    {"Give --torque, or torque in the job's [load] table",
     "Type it here, or keep it in the job under Load and material"},
    {"Give --rpm, or rpm in the job's [load] table",
     "Type it here, or keep it in the job under Load and material"},
    {"move the job with --machine", "choose the machine to move the job to"},
    {"ry --machine ", "ry the machine "}};

}  // namespace

std::string in_page_words(std::string text) {
  if (text.find("--") == std::string::npos && text.find("cradle ") == std::string::npos) return text;
  for (const auto& [command, page] : kPagePhrases) text = replaced(std::move(text), command, page);
  return text;
}

std::string in_form_words(std::string text) { return with_field_names(in_page_words(std::move(text))); }

}  // namespace cradle
