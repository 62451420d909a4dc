// Recognises files that people mistake for scans, so that a refusal can say what the file is.

#include "core/error.h"
#include "core/text.h"
#include "scans/formats/formats.h"
#include "scans/formats/words.h"

namespace cradle {
namespace {

const Message<Text> kScanFormatNotRead{
    "scan-format-not-read", "this is {}, which Cradle does not read.",
    "Give the scan as STL, PLY, OBJ, G3D or a list of points (ASC, XYZ, CSV)."};
const Message<Text> kArchiveFormatNotRead{"archive-format-not-read", "this is {}.",
                                          "Unpack the scan, or pack it with gzip or ZIP."};
const Message<> kScanIsOldOfficeFile{"scan-is-old-office-file",
                                     "this is an old Excel workbook, or a CAD or Office file.",
                                     "Save the points as CSV."};

using namespace std::string_view_literals;

struct FormatMark {
  std::string_view mark;
  std::string_view kind;
  std::size_t at = 0;
};

constexpr std::array<FormatMark, 8> kArchiveMarks{{{"7z\xBC\xAF", "a 7-Zip archive"},
                                                   {"\xFD\x37zXZ", "an xz archive"},
                                                   {"\x28\xB5\x2F\xFD", "a Zstandard (zstd) archive"},
                                                   {"1AY&SY", "a bzip2 archive", 4},
                                                   {"\x04\x22\x4D\x18", "an LZ4 archive"},
                                                   {"Rar!\x1A", "a RAR archive"},
                                                   {"ustar\0"sv, "a tar archive", 257},
                                                   {"ustar  \0"sv, "a tar archive", 257}}};

constexpr std::array<FormatMark, 18> kBinaryMarks{{{"ASTM-E57", "an E57 point cloud"},
                                                   {"LASF", "a LAS or LAZ point cloud"},
                                                   {"CCB2", "a CloudCompare project"},
                                                   {"glTF", "a glTF model"},
                                                   {"DRACO", "a Draco model"},
                                                   {"Kaydara FBX", "an FBX model"},
                                                   {"3D Geometry File Format", "a Rhino model"},
                                                   {"AC10", "a DWG drawing"},
                                                   {"\x89HDF", "an HDF5 file"},
                                                   {"\x93NUMPY", "a NumPy array"},
                                                   {"MATLAB 5.0 MAT", "a MATLAB file"},
                                                   {"SQLite format", "a database"},
                                                   {"%PDF-", "a PDF document"},
                                                   {"\x89PNG", "a picture"},
                                                   {"\xFF\xD8\xFF", "a picture"},
                                                   {"GIF8", "a picture"},
                                                   {"II*\0"sv, "a picture"},
                                                   {"MM\0*"sv, "a picture"}}};

constexpr std::array<FormatMark, 11> kTextMarks{{{"%PDF-", "a PDF document"},
                                                 {"ISO-10303-21", "a STEP model"},
                                                 {"S      1", "an IGES model", 72},
                                                 {"S0000001", "an IGES model", 72},
                                                 {"**ABCDEFGHIJ", "a Parasolid model"},
                                                 {"#VRML", "a VRML model"},
                                                 {"# vtk DataFile", "a VTK model"},
                                                 {"$MeshFormat", "a Gmsh mesh"},
                                                 {"<?xml", "an XML document"},
                                                 {"<!DOCTYPE", "a web page"},
                                                 {"K0100 ", "a Q-DAS file of results"}}};

bool has_mark(std::string_view bytes, const FormatMark& format) {
  return bytes.size() > format.at && bytes.substr(format.at).starts_with(format.mark);
}

/// A PTX file starts with two counts, the scanner's place and axes, and a matrix.
bool starts_as_ptx(std::string_view text) {
  for (const int expected : {1, 1, 3, 3, 3, 3, 4, 4, 4, 4}) {
    Words words(take_line(text));
    for (int i = 0; i < expected; ++i) {
      if (!number_in(words.next())) return false;
    }
    if (!words.next().empty()) return false;
  }
  return true;
}

}  // namespace

void refuse_format(std::string_view kind) { throw InputError(kScanFormatNotRead(kind)); }

void refuse_other_binary(std::string_view bytes) {
  for (const FormatMark& format : kArchiveMarks) {
    if (has_mark(bytes, format)) throw InputError(kArchiveFormatNotRead(format.kind));
  }
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) throw InputError(kScanIsOldOfficeFile());
  for (const FormatMark& format : kBinaryMarks) {
    if (has_mark(bytes, format)) refuse_format(format.kind);
  }
}

void refuse_other_text(std::string_view text) {
  text = text.substr(0, 4096);
  for (const FormatMark& format : kTextMarks) {
    if (has_mark(text, format)) refuse_format(format.kind);
  }
  // A PCD file in text is a list of points under a heading, and is read as one.
  if (text.find("\nFIELDS ") != std::string_view::npos &&
      text.find("\nDATA binary") != std::string_view::npos)
    refuse_format("a binary PCD point cloud");
  if (starts_as_ptx(text)) refuse_format("a PTX point cloud");

  Words words(text);
  std::string_view first = words.next();
  for (; first.starts_with('#'); first = words.next()) words.rest_of_line();
  for (const std::string_view mark : {"OFF", "COFF", "NOFF", "CNOFF", "STOFF"}) {
    if (first == mark) refuse_format("an OFF mesh");
  }
  if ((first == "0" && words.next() == "SECTION") ||
      (first == "999" && text.find("SECTION") != std::string_view::npos))
    refuse_format("a DXF drawing");
  if (first == "{" || first == "[" || first.starts_with("{\"") || first.starts_with("[[") ||
      first.starts_with("[{"))
    refuse_format("a JSON document");
}

}  // namespace cradle
