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
}
