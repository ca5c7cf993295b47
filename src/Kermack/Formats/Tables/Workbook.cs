using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Kermack.Language.Diagnostics;

namespace Kermack.Formats.Tables;

/// <summary>Reads xlsx, xlsb and xls. A formula gives the value that was saved with it, and an error a blank.</summary>
internal static class Workbook
{
    private const int MostUnpacked = 250_000_000;

    /// <summary>The sheet asked for, or else all that are visible.</summary>
    public static List<Grid> Read(Stream stream, string name, string? wanted)
    {
        var (grids, titles) = (new List<Grid>(), new List<string>());
        long room = Grid.MostCells;
        try
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            RefuseLargeContent(stream, name);
            stream.Position = 0;
            using var reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            do
            {
                titles.Add(reader.Name);
                if (
                    wanted is null
                        ? reader.VisibleState is null or "visible"
                        : wanted.Equals(reader.Name, StringComparison.OrdinalIgnoreCase) || wanted == $"{titles.Count}"
                )
                {
                    grids.Add(
                        new Grid(
                            reader.ResultsCount > 1 ? $"{name}, sheet {reader.Name}" : name,
                            Rows(reader, name, ref room),
                            null
                        )
                    );
                }
            } while (reader.NextResult());
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library has no one exception for a damaged file.
            throw new InputException(
                $"{name} cannot be read as an Excel workbook: {error.Message} Save it again as xlsx with no password, or as CSV."
            );
        }

        return grids.Count > 0 || wanted is null
            ? grids
            : throw new InputException($"{name} has no sheet called {wanted}. Its sheets are {Spelling.List(titles)}.");
    }

    /// <summary>An archive unpacks to no more than it declares, but that can be a thousand times its own size.</summary>
    private static void RefuseLargeContent(Stream stream, string name)
    {
        stream.Position = 0;
        using var archive = stream.ReadByte() == 'P' ? new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true) : null;
        if (archive?.Entries.Sum(entry => (double)entry.Length) > MostUnpacked)
        {
            throw new InputException(
                $"{name} unpacks to more than {MostUnpacked / 1_000_000} MB. Save only the sheet that is needed, or save it as CSV."
            );
        }
    }

    /// <summary>A few bytes can declare any number of empty rows, in any number of sheets, so those use up a little room too.</summary>
    private static List<Row> Rows(IExcelDataReader reader, string name, ref long room)
    {
        var rows = new List<Row>();
        for (int line = 1; reader.Read(); line++)
        {
            int width = reader.FieldCount;
            while (width > 0 && reader.IsDBNull(width - 1))
            {
                width--;
            }

            room -= Math.Max(width, 1 + reader.FieldCount / 10);
            if (room < 0 || Math.Max(line, reader.RowCount) > Grid.MostRows)
            {
                throw Grid.TooLarge(name);
            }

            if (width > 0 && Row.Of(line, Enumerable.Range(0, width).Select(column => CellOf(reader, column))) is { } row)
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private static Cell CellOf(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => new Cell(""),
            DateTime date => new Cell(
                date.AddMilliseconds(500).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture).Replace(" 00:00:00", "")
            ),
            double number when double.IsFinite(number) => new Cell(number.ToString("r", CultureInfo.InvariantCulture), number),
            int number => new Cell(number.ToString(CultureInfo.InvariantCulture), number),
            var other => new Cell(Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim()),
        };
}
