namespace Kermack.Language;

/// <summary>The models of the examples/ folder, which are embedded in the library.</summary>
internal static class Examples
{
    private const string Prefix = "examples/",
        Suffix = ".km";

    public static IReadOnlyList<string> Names =>
        [
            .. typeof(Examples)
                .Assembly.GetManifestResourceNames()
                .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
                .Select(resource => resource[Prefix.Length..^Suffix.Length])
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>An example's text; null if there is none of that name.</summary>
    public static string? Find(string name)
    {
        using var stream = typeof(Examples).Assembly.GetManifestResourceStream(Prefix + name + Suffix);
        return stream is null ? null : TextDecoding.Read(stream, name);
    }

    public static string Text(string name) =>
        Find(name)
        ?? throw new InputException(
            $"There is no example called {name}. "
                + (
                    Diagnostics.Spelling.Nearest(name, Names) is { } nearest
                        ? $"Did you mean {nearest}?"
                        : $"There are: {string.Join(", ", Names)}."
                )
        );
}
