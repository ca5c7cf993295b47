using System.Net;

namespace Kermack.Explorer.Hosting;

/// <summary>Lets in only the explorer's own page, so that another site open in the browser can neither read nor write.</summary>
internal static class Gate
{
    public const int MostBytes = 1 << 20;

    public static void Admit(HttpListenerRequest request, int port)
    {
        // A foreign name that resolves to this machine would make its site's requests look like our own.
        string? host = request.Headers["Host"],
            suffix = port == 80 ? "" : $":{port}";
        if (host != $"127.0.0.1{suffix}" && host != $"localhost{suffix}")
        {
            throw new RefusalException(HttpStatusCode.Forbidden, $"The explorer answers only at http://127.0.0.1:{port}/.");
        }

        // Another site may link to the page, but not call what lies behind it.
        if (
            (request.Headers["Origin"] is { } origin && origin != $"http://{host}")
            || (request.Url!.AbsolutePath != "/" && request.Headers["Sec-Fetch-Site"] is not (null or "same-origin" or "none"))
        )
        {
            throw new RefusalException(HttpStatusCode.Forbidden, "The explorer answers only its own page.");
        }
    }

    public static async Task<byte[]> BodyOf(HttpListenerRequest request)
    {
        if (request.ContentType?.Split(';')[0].Trim() != "application/json")
        {
            throw new RefusalException(HttpStatusCode.UnsupportedMediaType, "A request must be sent as application/json.");
        }

        // The excess is read and dropped, since a browser that is cut off in mid-send shows no reason.
        using var body = new MemoryStream();
        var block = new byte[1 << 14];
        long length = 0;
        while (length <= 32 * MostBytes && await request.InputStream.ReadAsync(block) is > 0 and var count)
        {
            body.Write(block, 0, (length += count) <= MostBytes ? count : 0);
        }

        return length <= MostBytes
            ? body.ToArray()
            : throw new RefusalException(
                HttpStatusCode.RequestEntityTooLarge,
                "The explorer takes at most 1 MB at once, for the model and its scenarios. Unpin some, or use the command line."
            );
    }
}
