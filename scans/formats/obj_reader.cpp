// Reads the vertices and faces of a Wavefront OBJ mesh.

#include <charconv>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats/formats.h"
#include "scans/formats/text_shares.h"
#include "scans/formats/triangles.h"
#include "scans/formats/words.h"

namespace cradle {
namespace {

const Message<Diagnostic> kObjFreeForm{"obj-free-form", "{}, starts a free-form curve or surface.",
                                       "Export a mesh."};
const Message<Diagnostic> kObjLineUnknown{"obj-line-unknown", "{}, is not a line of an OBJ mesh."};
const Message<Diagnostic> kObjVertexIncomplete{"obj-vertex-incomplete",
                                               "{}, does not have the three numbers of a vertex."};
const Message<Diagnostic, Text> kObjCornerUnreadable{"obj-corner-unreadable",
                                                     "{}, has {} where a vertex's number belongs."};
const Message<Diagnostic, Count, Count> kObjCornerOutOfRange{"obj-corner-out-of-range",
                                                             "{}, uses vertex {}, and the file has {}."};
const Message<Diagnostic> kObjFaceTooFewCorners{"obj-face-too-few-corners",
                                                "{}, is a face with fewer than three corners."};

/// Whether a statement says nothing about where the surface lies.
bool is_obj_aside(std::string_view word) {
  for (const std::string_view aside :
       {"vn",         "vt",        "vp",       "vc",       "g",      "o",      "s",   "l",
        "p",          "mg",        "usemtl",   "mtllib",   "usemap", "maplib", "lod", "bevel",
        "shadow_obj", "trace_obj", "c_interp", "d_interp", "ctech",  "stech"}) {
    if (word == aside) return true;
  }
  return word.empty() || word.starts_with('#');
}

std::size_t obj_vertices_in(std::string_view lines) {
  std::size_t count = 0;
  while (!lines.empty()) count += Words(take_line(lines)).next() == "v" ? 1 : 0;
  return count;
}

/// Reads one share of the file's lines.
class ObjLines {
 public:
  /// `before` vertices come earlier in the file.
  ObjLines(std::string_view text, std::vector<Vec3>& points, std::size_t before)
      : text_(text), points_(points), next_(before) {}

  std::vector<CornerNumbers> read(std::string_view lines) {
    std::vector<CornerNumbers> triangles;
    while (!lines.empty()) {
      line_ = take_line(lines);
      Words words(line_);
      const std::string_view statement = words.next();
      if (statement == "v") {
        read_vertex(words);
      } else if (statement == "f") {
        read_face(words, triangles);
      } else if (statement == "cstype") {
        refuse(kObjFreeForm(this_line()));
      } else if (!is_obj_aside(statement)) {
        refuse(kObjLineUnknown(this_line()));
      }
    }
    return triangles;
  }

 private:
  [[nodiscard]] Diagnostic this_line() const { return quoted_line(text_, line_); }

  /// A fault in a last line that has no line end is reported as a file that was cut short.
  [[noreturn]] void refuse(const Diagnostic& fault) const {
    if (line_.data() + line_.size() == text_.data() + text_.size()) refuse_cut_short_within(text_, line_);
    throw InputError(fault);
  }

  void read_vertex(Words& words) {
    for (double& coordinate : points_[next_++]) {
      const std::optional<double> value = number_in(words.next());
      if (!value) refuse(kObjVertexIncomplete(this_line()));
      if (is_out_of_range(*value)) refuse_coordinate(line_of(text_, line_.data()));
      coordinate = *value;
    }
  }

  /// Reads a corner such as "7", "7/2/5" or "7//5". A negative number counts back from the last vertex so
  /// far.
  [[nodiscard]] std::uint32_t corner_named(std::string_view word) const {
    long long number = 0;
    const auto [end, failure] = std::from_chars(word.data(), word.data() + word.size(), number);
    if (failure != std::errc() || (end != word.data() + word.size() && *end != '/'))
      refuse(kObjCornerUnreadable(this_line(), in_quotes(word)));
    const long long index = number < 0 ? static_cast<long long>(next_) + number : number - 1;
    if (index < 0 || index >= std::ssize(points_))
      refuse(kObjCornerOutOfRange(this_line(), number, number < 0 ? next_ : points_.size()));
    return static_cast<std::uint32_t>(index);
  }

  void read_face(Words& words, std::vector<CornerNumbers>& triangles) const {
    CornerNumbers fan{};
    std::size_t corners = 0;
    for (std::string_view word = words.next(); !word.empty() && word[0] != '#'; word = words.next()) {
      fan = {corners == 1 ? fan[2] : fan[0], fan[2], corner_named(word)};
      if (++corners >= 3) triangles.push_back(fan);
    }
    if (corners < 3) refuse(kObjFaceTooFewCorners(this_line()));
  }

  std::string_view text_;
  std::string_view line_;
  std::vector<Vec3>& points_;
  std::size_t next_;
};

}  // namespace

bool starts_as_obj(std::string_view text) {
  bool has_statement = false;
  for (std::string_view lines = text; !lines.empty();) {
    Words words(take_line(lines));
    const std::string_view statement = words.next();
    if (statement == "v") return number_in(words.next()).has_value();

    if (!is_obj_aside(statement)) return false;
    has_statement |= statement == "vn" || statement == "vt" || statement == "mtllib";
  }
  return has_statement;
}

void read_obj(const FileBytes& text, Scan& scan, const Progress& progress) {
  scan.format = ScanFormat::obj;
  const std::vector<std::string_view> shares = shares_of_lines(text, 0);
  std::vector<std::size_t> before(shares.size() + 1);
  in_parallel(shares.size(), [&](std::size_t i) { before[i + 1] = obj_vertices_in(shares[i]); });
  for (std::size_t i = 0; i < shares.size(); ++i) before[i + 1] += before[i];
  check_point_count(before.back());

  std::vector<Vec3> points(before.back());
  std::vector<std::vector<CornerNumbers>> triangles(shares.size());
  const auto read_share = [&](std::size_t i) {
    triangles[i] = ObjLines(text.all(), points, before[i]).read(shares[i]);
  };
  in_parallel(shares.size(), read_share, progress, kReadingStage);

  const PointRun run = add_as_one_run(std::move(points), scan.points);
  IndexedFaces faces;
  for (std::vector<CornerNumbers>& some : triangles) faces.add(run, std::move(some));
  std::move(faces).give_to(scan);
}

}  // namespace cradle
