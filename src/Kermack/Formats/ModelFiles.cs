using Kermack.Formats.Tables;
using Kermack.Language;
using Kermack.Language.Groups;
using Kermack.Models;

namespace Kermack.Formats;

/// <summary>Reads a model from its file, with the tables that it names.</summary>
internal static class ModelFiles
{
    public static CompartmentModel Load(string path, out IReadOnlyList<Diagnostic> warnings) =>
        ModelReader.Read(TextDecoding.ReadFile(path), path, out warnings, TablesIn(Path.GetDirectoryName(path) ?? ""));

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
