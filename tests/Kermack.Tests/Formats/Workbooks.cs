using System.IO.Compression;

namespace Kermack.Tests.Formats;

/// <summary>Writes xlsx files.</summary>
internal static class Workbooks
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";

    /// <summary>The parts of a workbook with a sheet of notes, and one of data that has these rows.</summary>
    public static Dictionary<string, string> Parts(params string[] rows) =>
        new()
        {
            ["workbook.xml"] =
                $"<workbook {Main} xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets>"
                + "<sheet name='Notes' sheetId='1' r:id='a'/><sheet name='Data' sheetId='2' r:id='b'/></sheets></workbook>",
            ["_rels/workbook.xml.rels"] =
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + "<Relationship Id='a' Target='worksheets/sheet1.xml'/>"
                + "<Relationship Id='b' Target='worksheets/sheet2.xml'/></Relationships>",
            ["styles.xml"] =
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>",
            ["worksheets/sheet1.xml"] = Sheet(Words("Read me")),
            ["worksheets/sheet2.xml"] = Sheet(rows),
        };

    public static string Words(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";

    public static string Day(int serial, int cases) => $"<c s='1'><v>{serial}</v></c><c><v>{cases}</v></c>";

    public static byte[] Zip(Dictionary<string, string> parts)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                // A fixed time keeps the bytes the same in every run.
                var entry = zip.CreateEntry($"xl/{name}", CompressionLevel.Fastest);
                entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(System.Text.Encoding.UTF8.GetBytes(xml));
            }
        }

        return bytes.ToArray();
    }

    private static string Sheet(params string[] rows) =>
        $"<worksheet {Main}><sheetData>{string.Concat(rows.Select((row, k) => $"<row r='{k + 1}'>{row}</row>"))}</sheetData></worksheet>";
}
