using Kermack.Formats.Drafts;
using Kermack.Formats.Sbml;
using Kermack.Formats.Tables;
using Kermack.Language;
using Kermack.Language.Groups;
using Kermack.Models;

namespace Kermack.Formats;

/// <summary>Reads a model from its file, in whichever format, with the tables that it names.</summary>
internal static class ModelFiles
{
    public static CompartmentModel Load(string path, out IReadOnlyList<Diagnostic> warnings) =>
        Read(TextDecoding.ReadFile(path), path, out warnings);

    /// <param name="text">The file's content. SBML is known by it, since no other model opens with a &lt;.</param>
    /// <param name="path">What messages call the file. Its tables lie beside it.</param>
    /// <param name="warnings">What is allowed, but may not be meant.</param>
    /// <param name="asCounts">Whether concentrations are to be held as amounts, as a jump process needs.</param>
    /// <param name="tables">Where its tables come from, if not from beside it.</param>
    public static CompartmentModel Read(
        string text,
        string path,
        out IReadOnlyList<Diagnostic> warnings,
        bool asCounts = false,
        TableSource? tables = null
    )
    {
        if (!IsSbml(text, path))
        {
            return ModelReader.Read(text, path, out warnings, tables ?? TablesIn(Path.GetDirectoryName(path) ?? ""));
        }

        var file = new SourceFile(path);
        warnings = file.Warnings;
        return SbmlReader.Read(text, file, asCounts);
    }

    public static bool IsSbml(string text, string path) =>
        text.AsSpan().TrimStart().StartsWith('<') || Path.GetExtension(path).ToLowerInvariant() is ".xml" or ".sbml";

    public static TableSource TablesIn(string folder) => path => NumberTable.Load(Path.Combine(folder, path), TableOptions.None);

    /// <summary>For a text that may come from anyone, as in a link: only tables in the folder or below, and through no symbolic link.</summary>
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
}
