namespace Kermack.Language.Diagnostics;

/// <summary>What each code means. The source is docs/errors.md, embedded, so the page and the command cannot differ.</summary>
internal static class ErrorCatalogue
{
    private const string Heading = "\n### ";

    public static IReadOnlyList<Entry> Entries { get; } = Load();

    /// <summary>The entry for a code such as K301, k301 or 301.</summary>
    public static Entry Find(string code) =>
        Entries.FirstOrDefault(entry => entry.Code[1..] == code.TrimEnd(':').TrimStart('K', 'k'))
        ?? throw new InputException($"There is no code {code}. Codes look like K301; list them all with: kermack explain");

    private static Entry[] Load()
    {
        using var reader = new StreamReader(typeof(ErrorCatalogue).Assembly.GetManifestResourceStream("docs/errors.md")!);
        return
        [
            .. reader
                .ReadToEnd()
                .ReplaceLineEndings("\n")
                .Split(Heading)
                .Skip(1)
                .Select(section =>
                {
                    string[] parts = section.Split("\n## ")[0].Split('\n', 2),
                        heading = parts[0].Split(": ", 2);
                    return new Entry(heading[0], heading[1], parts[1].Trim());
                }),
        ];
    }

    /// <param name="Code">Such as K301.</param>
    /// <param name="Title">The mistake in a few words.</param>
    /// <param name="Body">Markdown. Its indented blocks are a model with the mistake, and the same model mended.</param>
    internal sealed record Entry(string Code, string Title, string Body);
}
