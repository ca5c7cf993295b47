using System.Text.RegularExpressions;

namespace Kermack.Tests.Manual;

/// <summary>A page of the manual, by its path in the repository.</summary>
internal static partial class Page
{
    public static IEnumerable<string> All =>
        Directory
            .EnumerateFiles(Repository.PathOf("docs"), "*.md")
            .Select(path => $"docs/{Path.GetFileName(path)}")
            .Order()
            .Prepend("README.md");

    public static string Text(string page) => File.ReadAllText(Repository.PathOf(page));

    public static List<(string Kind, string Text)> Blocks(string page) =>
        [.. Fenced().Matches(Text(page)).Select(match => (match.Groups[1].Value, match.Groups[2].Value))];

    public static string Prose(string page) => Fenced().Replace(Text(page), "");

    /// <summary>The words of a command after <c>kermack</c>, with the files that it names placed in a folder.</summary>
    public static string[] Arguments(string command, string folder) =>
        [
            .. Regex
                .Matches(command, @"(?:'[^']*'|[^\s'])+")
                .Select(word => word.Value)
                .TakeWhile(word => word != "#")
                .SkipWhile(word => word != "kermack")
                .Skip(1)
                .Select(word => word.Replace("'", ""))
                .Select(word => Regex.IsMatch(word, @"^\w[\w-]*\.[a-z]+$") ? Path.Combine(folder, word) : word),
        ];

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fenced();
}
