#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "summaries/render/qr_code.h"
#include "summaries/render/render.h"

namespace cradle {
namespace {

std::string svg_colour(std::optional<Colour> colour) {
  return colour ? fmt::format("#{:06x}", *colour) : "none";
}

std::string html_of(const Table& table) {
  if (table.stands_for_figure) return {};
  std::size_t columns = table.heading.size();
  for (const Row& row : table.rows) columns = std::max(columns, row.size());
  const char* style = table.style == Table::Style::settings ? "settings"
                      : table.style == Table::Style::prose  ? "prose"
                                                            : "numbers";
  std::string html = fmt::format("<table class=\"{}\">", style);
  if (!table.title.empty()) html += fmt::format("<caption>{}</caption>", html_text(table.title));
  if (!table.heading.empty()) {
    html += "<thead><tr>";
    for (const std::string& cell : table.heading)
      html += cell.empty() ? "<td></td>" : fmt::format("<th scope=\"col\">{}</th>", html_text(cell));
    html += "</tr></thead>";
  }
  html += "<tbody>\n";
  for (const Row& row : table.rows) {
    if (row.empty()) continue;
    html += row.size() == 1 ? fmt::format("<tr class=\"group\"><th colspan=\"{}\">", columns)
                            : "<tr><th scope=\"row\">";
    html += html_text(row[0]) + "</th>";
    for (std::size_t i = 1; row.size() > 1 && i < columns; ++i) {
      html += fmt::format("<td>{}</td>", i < row.size() ? html_text(row[i]) : "");
    }
    html += "</tr>\n";
  }
  return html + "</tbody></table>\n";
}

std::string html_of(const Note& note) {
  return fmt::format("<p{}>{}</p>\n", note.alert ? " class=\"alert\"" : "", html_text(note.text));
}

std::string html_of(const Figures& row) {
  std::string html = "<div class=\"figures\">";
  for (const Figure& figure : row.figures) {
    html += fmt::format("<figure><figcaption>{}</figcaption>{}</figure>", html_text(figure.caption),
                        svg_figure(figure));
  }
  return html + "</div>\n";
}

std::string html_of(const Signatures& signatures) {
  std::string html = "<div class=\"signatures\">";
  for (const std::string& label : signatures.labels) html += fmt::format("<span>{}</span>", html_text(label));
  return html + "</div>\n";
}

}  // namespace

std::string html_text(std::string_view text) {
  std::string html;
  for (const char letter : text) {
    if (letter == '&') {
      html += "&amp;";
    } else if (letter == '<') {
      html += "&lt;";
    } else if (letter == '>') {
      html += "&gt;";
    } else if (letter == '"') {
      html += "&quot;";
    } else if (letter == '\'') {
      html += "&#39;";
    } else {
      html += letter;
    }
  }
  return html;
}

std::string svg_figure(const Figure& figure) {
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{0}" width="{1:.1f}mm" viewBox="0 0 {1:.1f} {2:.1f}" )"
      R"(font-family="DejaVu Sans,Verdana,sans-serif" stroke-linejoin="round">)",
      html_text(figure.caption), figure.width, figure.height);
  for (const Shape& shape : figure.shapes) {
    svg += shape.closed || shape.fill ? "<polygon points=\"" : "<polyline points=\"";
    for (const Spot& spot : shape.spots) svg += fmt::format("{:.2f},{:.2f} ", spot.x, spot.y);
    svg += fmt::format(R"(" fill="{}" stroke="{}" stroke-width="{:.2f}"{}/>)", svg_colour(shape.fill),
                       svg_colour(shape.stroke), shape.width,
                       shape.dashed ? R"( stroke-dasharray="1.2 0.8")" : "");
  }
  for (const Label& label : figure.labels) {
    const char* anchor = label.anchor == Anchor::start ? "start"
                         : label.anchor == Anchor::end ? "end"
                                                       : "middle";
    svg += fmt::format(
        R"(<text x="{:.2f}" y="{:.2f}" font-size="{:.2f}" text-anchor="{}" fill="{}"{}>{}</text>)",
        label.at.x, label.at.y, label.size, anchor, svg_colour(label.colour),
        label.bold ? R"( font-weight="bold")" : "", html_text(label.text));
  }
  return svg + "</svg>";
}

std::string svg_qr_code(const std::string& url) {
  const QrCode code = qr_code(url);
  if (code.size == 0) return {};
  std::string path;
  for (const auto& [row, column, length] : code.runs)
    path += fmt::format("M{0} {1}h{2}v1h-{2}z", column, row, length);
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" class="code" role="img" aria-label="QR code of {0}" width="{1}mm" )"
      R"(viewBox="0 0 {2} {2}" shape-rendering="crispEdges"><path d="{3}"/></svg>)",
      html_text(url), kQrCodeWidth, code.size, path);
}

std::string html_style() {
  return R"(.sheet{font:9.5pt/1.25 "DejaVu Sans",Verdana,sans-serif;color:#000;background:#fff;max-width:190mm;margin:0 auto 12mm}
.sheet header{border-bottom:.6mm solid;padding-bottom:1mm;overflow-wrap:anywhere;display:flow-root}
.sheet header .code{float:right;margin:0 0 1mm 4mm}
.sheet header h1{font-size:15pt;margin:0;display:flex;flex-wrap:wrap;justify-content:space-between;gap:0 6mm}
.sheet header h1 span{flex:1 1 40mm}
.sheet header h1 span+span{flex:0 1 auto;text-transform:uppercase}
.sheet p{margin:1.5mm 0;overflow-wrap:anywhere}
.sheet .stamp{background:#000;color:#fff;font-size:14pt;font-weight:bold;text-align:center;padding:1mm;print-color-adjust:exact}
.sheet .alert{border:.5mm solid;padding:1.2mm 2mm;font-weight:bold}
.sheet table{width:100%;border-collapse:collapse;margin:2.5mm 0}
.sheet caption{text-align:left;font-weight:bold;font-size:10.5pt}
.sheet th,.sheet td{padding:.35mm 1.5mm;border-bottom:.1mm solid #888;text-align:right;font-variant-numeric:tabular-nums}
.sheet tr>:first-child,.sheet .prose td,.sheet .prose th{text-align:left;vertical-align:top}
.sheet .prose td{overflow-wrap:anywhere}
.sheet tbody th{font-weight:normal}
.sheet thead th,.sheet thead td,.sheet .group th{font-weight:bold;border-bottom:.3mm solid #000}
.sheet .group th{padding-top:1.5mm}
.sheet .settings td{font-size:12pt;line-height:1.1;font-weight:bold;white-space:nowrap}
.sheet .settings tr>:first-child{vertical-align:middle}
.sheet .figures{display:flex;gap:4mm;margin:2.5mm 0;break-inside:avoid}
.sheet figure{margin:0;min-width:0}
.sheet figcaption{font-weight:bold}
.sheet svg{max-width:100%;height:auto;display:block}
.sheet .signatures{display:flex;gap:5mm;margin-top:10mm}
.sheet .signatures span{flex:1;border-top:.25mm solid}
.sheet footer{font-size:8pt;margin-top:2mm}
@media print{.sheet{margin:0;font-size:8.5pt}.sheet+.sheet{break-before:page}.sheet tr{break-inside:avoid}.sheet .settings td{font-size:11pt}
.sheet{display:table;table-layout:fixed;width:100%}.sheet .running{display:table-header-group;break-inside:avoid}
.sheet .prose{font-size:7.5pt}.sheet table,.sheet .figures{margin:1.2mm 0}}
)";
}

std::string html_block(const Block& block) {
  return std::visit([](const auto& part) { return html_of(part); }, block);
}

std::string html_pages(const Report& report, bool for_screen) {
  const std::string code = svg_qr_code(report.url());
  std::string html;
  for (const Page& page : report.pages) {
    // Where a page runs over in print, its running head comes again, with the code and the stamps.
    html += fmt::format(
        "<section class=\"sheet\"><div "
        "class=\"running\"><header>{}<h1><span>{}</span><span>{}</span></h1>{}</header>\n",
        code, html_text(report.title), html_text(page.title), html_text(joined(report.identity, " | ")));
    if (for_screen) html += fmt::format("<h2 class=\"screen\">{}</h2>\n", html_text(page.title));
    for (const std::string& stamp : report.stamps)
      html += fmt::format("<p class=\"stamp\">{}</p>\n", html_text(stamp));
    html += "</div>\n";
    for (const Block& block : page.blocks) html += html_block(block);
    html += fmt::format("<footer>{}</footer></section>\n", html_text(report.footer));
  }
  return html;
}

std::string render_html(const Report& report, Paper paper) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
      "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n<title>{}</title>\n"
      "<style>\n@page{{size:{};margin:11mm}}\n{}</style></head>\n<body>\n{}</body></html>\n",
      html_text(report.title), paper == Paper::a4 ? "A4" : "letter", html_style(), html_pages(report));
}

}  // namespace cradle
