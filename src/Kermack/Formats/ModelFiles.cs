using System.Text.RegularExpressions;
using Kermack.Formats.Drafts;
using Kermack.Formats.Sbml;
using Kermack.Formats.Tables;
using Kermack.Formats.Xpp;
using Kermack.Language;
using Kermack.Language.Groups;
using Kermack.Models;

namespace Kermack.Formats;

/// <summary>Reads a model from its file, in whichever format, with the tables that it names.</summary>
internal static partial class ModelFiles
{
    public static CompartmentModel Load(string path, out IReadOnlyList<Diagnostic> warnings) =>
        Read(TextDecoding.ReadFile(path), path, out warnings);

    /// <param name="text">The file's content. SBML is known by it, since no other model opens with a &lt;.</param>
    /// <param name="path">What messages call the file. Its tables lie beside it.</param>
    /// <param name="warnings">What is allowed, but may not be meant.</param>
    /// <param name="tables">Where its tables come from, if not from beside it.</param>
    public static CompartmentModel Read(
        string text,
        string path,
        out IReadOnlyList<Diagnostic> warnings,
        TableSource? tables = null
    )
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        bool isSbml = text.AsSpan().TrimStart().StartsWith('<') || extension is ".xml" or ".sbml";
        if (!isSbml && extension != ".ode")
        {
            try
            {
                return ModelReader.Read(text, path, out warnings, tables ?? TablesIn(Path.GetDirectoryName(path) ?? ""));
            }
            catch (ModelException) when (extension == "" && XppEnding().IsMatch(text))
            {
                // Standard input has no name to tell its format by.
            }
        }

        var file = new SourceFile(path);
        warnings = file.Warnings;
        return isSbml ? SbmlReader.Read(text, file) : XppReader.Read(text, file);
    }

    /// <summary>The text of a file in the format that its name asks for; with no name, in the model language.</summary>
    public static string Write(CompartmentModel model, string? path) =>
        Path.GetExtension(path ?? ".km").ToLowerInvariant() switch
        {
            ".xml" or ".sbml" => SbmlWriter.Write(model),
            ".km" => Readable((model.Provenance is null ? ValueRewriter.Own(model) : null) ?? ModelWriter.Write(model)),
            _ => throw new InputException(
                $"Cannot tell which format to write from the name {path}. End it in .km, or for SBML in .xml."
            ),
        };

    /// <summary>Other formats allow a little more than the language does, and a file that cannot be read is of no use.</summary>
    public static string Readable(string text)
    {
        try
        {
            ModelReader.Read(text);
            return text;
        }
        catch (ModelException refusal)
        {
            throw new InputException(
                $"The model cannot be written as .km. {refusal.Diagnostics[0].Message} Use it in its present format."
            );
        }
    }

    public static TableSource TablesIn(string folder) => path => NumberTable.Load(Path.Combine(folder, path), TableOptions.None);

    /// <summary>For a text from anyone, as in a link: only tables in the folder or below, and through no symbolic link.</summary>
    public static TableSource TablesWithin(string folder) =>
        path =>
        {
            string[] parts = path.Split('/', '\\');
            bool isInside =
                !Path.IsPathRooted(path)
                && !parts.Contains("..")
                && !path.AsSpan().ContainsAny(':', '\0')
                && Enumerable
                    .Range(1, parts.Length)
                    .All(count => new FileInfo(Path.Combine([folder, .. parts[..count]])).LinkTarget is null);
            return isInside && Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".xlsx"
                ? TablesIn(folder)(path)
                : throw new InputException(
                    "The explorer reads only .csv, .tsv and .xlsx files in the model's folder or below it."
                );
        };

    /// <summary>The line that ends an XPPAUT file, or one of its options. Neither can stand in the model language.</summary>
    [GeneratedRegex(@"^[ \t]*(done[ \t\r]*$|@)", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex XppEnding();
}
