using System.Net;

namespace Kermack.Explorer.Hosting;

/// <summary>The page, which the build embeds. No path is ever looked up on disk.</summary>
internal static class PageFiles
{
    private static readonly Dictionary<string, (string Name, string Type)> Known = new()
    {
        ["/"] = ("index.html", "text/html"),
        ["/page.js"] = ("page.js", "text/javascript"),
        ["/page.css"] = ("page.css", "text/css"),
        ["/icon.svg"] = ("icon.svg", "image/svg+xml"),
        ["/licences.txt"] = ("licences.txt", "text/plain"),
    };

    public static bool Exist => Find("/") is not null;

    public static Reply? Find(string path)
    {
        using var stream = Known.TryGetValue(path, out var file)
            ? typeof(PageFiles).Assembly.GetManifestResourceStream($"page/{file.Name}")
            : null;
        if (stream is null)
        {
            return null;
        }

        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return new Reply(HttpStatusCode.OK, $"{file.Type}; charset=utf-8", bytes);
    }
}
