using System.Net;
using System.Security.Cryptography;
using System.Text;
using Kermack.Explorer.Hosting;
using Kermack.Language;

namespace Kermack.Explorer.Sessions;

/// <param name="Text">With \n for every line ending.</param>
/// <param name="Version">Tells one content of the file from another. In a save, it is that of the content to be replaced.</param>
internal sealed record FileText(string Text, string Version);

/// <summary>The one file that the explorer writes. No request can name another.</summary>
/// <param name="path">The file.</param>
/// <param name="write">Writes a file whole or not at all.</param>
internal sealed class ModelFile(string path, Action<string, string> write)
{
    private readonly Lock saving = new();

    /// <summary>Null while the file is missing, as it is for a moment when some editors save.</summary>
    public FileText? Read() => File.Exists(path) ? Versioned(TextDecoding.ReadFile(path)) : null;

    public FileText Save(FileText edited)
    {
        lock (saving)
        {
            string? present = File.Exists(path) ? TextDecoding.ReadFile(path) : null;
            if (present is not null && Versioned(present).Version != edited.Version)
            {
                throw new RefusalException(
                    HttpStatusCode.Conflict,
                    $"{Path.GetFileName(path)} has changed on disk, so it was not overwritten."
                );
            }

            string text = edited.Text.ReplaceLineEndings(
                present?.Contains("\r\n", StringComparison.Ordinal) == true ? "\r\n" : "\n"
            );
            write(path, text);
            return Versioned(text);
        }
    }

    private static FileText Versioned(string text) =>
        new(text.ReplaceLineEndings("\n"), Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text))));
}
