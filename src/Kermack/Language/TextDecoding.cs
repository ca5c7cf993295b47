using System.Text;
using System.Text.Unicode;

namespace Kermack.Language;

/// <summary>Turns a model file's bytes into text, however an editor saved them.</summary>
internal static class TextDecoding
{
    public static string ReadFile(string path)
    {
        try
        {
            using var stream = File.OpenRead(path);
            return Read(stream, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Directory.Exists(path) ? $"{path} is a folder. Name a model file in it." : $"Cannot read {path}: {error.Message}"
            );
        }
    }

    public static string Read(Stream stream, string name)
    {
        // Stop once past the limit, which the reader of the format then reports: the stream may have no end.
        using var bytes = new MemoryStream();
        var block = new byte[1 << 16];
        while (bytes.Length <= Limits.Bytes && stream.Read(block) is > 0 and var count)
        {
            bytes.Write(block, 0, count);
        }

        string text = Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        return text.Contains('\0')
            || text.StartsWith("%PDF-", StringComparison.Ordinal)
            || text.StartsWith(@"{\rtf", StringComparison.Ordinal)
                ? throw new InputException($"{name} is not plain text. Copy the model into a text editor, and save it as UTF-8.")
            : bytes.Length > Limits.Bytes && text.AsSpan().TrimStart().StartsWith('<')
                ? throw new InputException(
                    $"{name} is larger than {Limits.Bytes / 1_000_000} MB, the most that is read. Remove its annotations, or split the model."
                )
            : text;
    }

    public static string Decode(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Decode(bytes[3..]),
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes[4..]),
            [0xFF, 0xFE, ..] => Encoding.Unicode.GetString(bytes[2..]),
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(bytes[2..]),
            _ when IsMostlyZero(bytes, first: 1) => Encoding.Unicode.GetString(bytes),
            _ when IsMostlyZero(bytes, first: 0) => Encoding.BigEndianUnicode.GetString(bytes),
            _ => DecodeLines(bytes),
        };

    /// <summary>UTF-16 with no mark shows itself by the zero half of each ASCII character.</summary>
    private static bool IsMostlyZero(ReadOnlySpan<byte> bytes, int first)
    {
        int zeros = 0;
        for (int k = first; k < bytes.Length; k += 2)
        {
            zeros += bytes[k] == 0 ? 1 : 0;
        }

        return zeros > bytes.Length / 4;
    }

    /// <summary>Line by line, so that one comment in Windows-1252 does not garble the Greek of a UTF-8 file.</summary>
    private static string DecodeLines(ReadOnlySpan<byte> bytes)
    {
        var lines = new List<string>();
        foreach (var range in bytes.Split((byte)'\n'))
        {
            var encoding = Utf8.IsValid(bytes[range]) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
            lines.Add(encoding.GetString(bytes[range]));
        }

        return string.Join('\n', lines);
    }
}
