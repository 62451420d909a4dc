#include "service/pages/frame/screen.h"

#include "service/field_names.h"

namespace cradle {
namespace {

Html bullet_list(const char* style, const std::vector<Html>& items) {
  Html list;
  for (const Html& item : items) list += html("<li>{}</li>", item);
  return only_if(!items.empty(), html(R"(<ul class="{}">{}</ul>)", style, list));
}

}  // namespace

Html sentence(const Call& call, const Diagnostic& diagnostic) {
  return html("{}", without_form_place(diagnostic).worded(call.wording()));
}

std::vector<Html> sentences(const Call& call, const Diagnostics& diagnostics) {
  std::vector<Html> all;
  all.reserve(diagnostics.size());
  for (const Diagnostic& diagnostic : diagnostics) all.push_back(sentence(call, diagnostic));
  return all;
}

Html lead(const Call& call, const Lead& said) {
  const bool good = said.kind == Lead::Kind::good;
  const bool bad = said.kind == Lead::Kind::bad;
  std::vector<Html> warnings;
  warnings.reserve(said.warnings.size());
  for (const Diagnostic& warning : said.warnings)
    warnings.push_back(html("<b>Warning:</b> {}", sentence(call, warning)));
  return html(
      R"(<section class="lead screen {}" aria-label="Verdict"><p class="verdict">{}{}</p>{}{}{}</section>)",
      good  ? "good"
      : bad ? "bad"
            : "open",
      good  ? "✓ "
      : bad ? "✗ "
            : "",
      said.verdict, bullet_list("reasons", said.reasons), bullet_list("warnings", warnings),
      only_if(!said.next_step.markup.empty(), html(R"(<div class="actions">{}</div>)", said.next_step)));
}

Html proposal_lead(const Call& call, const Proposal& proposal, const Html& save) {
  Lead said{.kind = Lead::Kind::bad,
            .verdict = "Not verified. Do not cut with this.",
            .reasons = sentences(call, proposal.failures),
            .warnings = proposal.warnings};
  if (!proposal.failures.empty()) return lead(call, said);
  const bool changes = !proposal.job_text.empty();
  said.kind = proposal.meets_objective && changes ? Lead::Kind::good : Lead::Kind::open;
  said.verdict = !changes                   ? "There is nothing to save"
                 : proposal.meets_objective ? "Verified, and not yet saved"
                                            : "Verified, but it does not reach all that was asked";
  said.next_step = only_if(changes, save);
  return lead(call, said);
}

Html sheets(const Call& call, Report report) {
  report = as_read(call.for_reader(std::move(report)));
  return html(R"(<div class="sheets">{}</div>)", Html{html_pages(report, true)});
}

Html blocks_of(const Call& call, std::vector<Block> blocks) {
  const Page page = as_read(call.wording(), Page{.blocks = std::move(blocks)});
  Html markup;
  for (const Block& block : page.blocks) markup += Html{html_block(block)};
  return only_if(!markup.markup.empty(), html(R"(<div class="sheet plain">{}</div>)", markup));
}

Html print_actions(const std::string& api_url, const Html& more) {
  const std::string pdf = api_url + (api_url.find('?') == std::string::npos ? "?" : "&") + "format=pdf";
  return html(
      R"(<div class="actions"><button type="button" data-print>Print</button>)"
      R"(<a class="button" href="{0}">PDF, A4</a><a class="button" href="{0}&amp;paper=letter">PDF, letter</a>{1}</div>)",
      pdf, more);
}

Html view_in_3d(const Call& call, const std::string& kind, const std::string& url, const Html& below) {
  return html(
      R"(<section class="card view screen"><h2>{}</h2><div data-view="{}" data-url="{}" data-tenths="{}">)"
      R"(<noscript>The 3D view needs JavaScript. The flat maps are below.</noscript></div>{}</section>)",
      kind == "part" ? "The part as scanned" : "The pair in mesh", kind, url,
      call.preferences().deviations == FineUnit::tenths ? "yes" : "", below);
}

Html solid_links(const Revision& revision) {
  const std::string url =
      fmt::format("/api/jobs/{}/solid?revision={}&member=", revision.job.id, revision.number);
  return html(
      R"(<span>Solids of the design, STL in mm: <a href="{0}pinion">pinion</a>, <a href="{0}gear">gear</a>, )"
      R"(<a href="{0}both">the pair</a>.</span>)"
      R"(<span>STEP: <a href="{0}pinion&amp;type=step">pinion</a>, <a href="{0}gear&amp;type=step">gear</a>.</span>)"
      R"(<span>Teeth for CalculiX: <a href="{0}pinion&amp;type=inp">pinion</a>, <a href="{0}gear&amp;type=inp">gear</a>.</span>)",
      url);
}

}  // namespace cradle
