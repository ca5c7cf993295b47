using System.Net;
using System.Text.Json;
using Kermack.Explorer.Hosting;

namespace Kermack.Explorer;

/// <summary>Serves the explorer until it is disposed.</summary>
internal sealed class ExplorerServer : IDisposable
{
    /// <summary>Scripts come from the bundle alone, so no text of a model could run even if it were taken for markup.</summary>
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' blob: data:; connect-src "
        + "'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>
    /// The listener sends a longer reply in two writes, and TCP may hold the second back unless the connection closes.
    /// </summary>
    private const int LongestSingleWrite = 15_000;

    private readonly HttpListener listener;
    private readonly int port;
    private readonly Routes routes;

    public ExplorerServer(ExplorerSettings settings)
    {
        if (!PageFiles.Exist)
        {
            throw new ComputationException(
                "This build of Kermack has no explorer page. Install Node.js 18 or later with npm (https://nodejs.org), and "
                    + "build again with a network."
            );
        }

        (routes, Workers) = (new Routes(settings), new Workers(settings.Threads, settings.Patience));
        (listener, port) = Loopback.Listen(settings.Port);
        _ = Task.Run(Accept);
    }

    public string Address => $"http://127.0.0.1:{port}/";

    public Workers Workers { get; }

    public void Dispose()
    {
        Workers.CancelAll();
        listener.Close();
    }

    private static Reply Explain(Exception thrown) =>
        thrown switch
        {
            RefusalException refusal => Reply.Refusal(refusal.Status, refusal.Message),
            JsonException json => Reply.Refusal(
                HttpStatusCode.BadRequest,
                $"The link or request is damaged at {json.Path}. Open the explorer's own address to start afresh."
            ),
            ModelException { Diagnostics: [var first, ..] } => Reply.Refusal(
                HttpStatusCode.UnprocessableContent,
                $"{first.Message} {first.Fix}"
            ),
            InputException or ComputationException => Reply.Refusal(HttpStatusCode.UnprocessableContent, thrown.Message),
            _ => Reply.Refusal(
                HttpStatusCode.InternalServerError,
                "Kermack met a fault of its own. Please report it, with the link. "
                    + (
                        Environment.GetEnvironmentVariable("KERMACK_DEBUG") is null
                            ? $"{thrown.GetType().Name}: {thrown.Message}"
                            : thrown.ToString()
                    )
            ),
        };

    private static bool IsHangUp(Exception thrown) =>
        thrown is HttpListenerException or IOException or ObjectDisposedException or InvalidOperationException;

    private async Task Accept()
    {
        while (listener.IsListening)
        {
            try
            {
                var context = await listener.GetContextAsync();
                _ = Task.Run(() => Serve(context));
            }
            catch (Exception thrown) when (IsHangUp(thrown))
            {
                // One connection broke, or the listener has closed and the loop ends.
            }
        }
    }

    private async Task Serve(HttpListenerContext context)
    {
        Reply reply;
        try
        {
            reply = await Answer(context.Request);
        }
        catch (Exception thrown)
        {
            reply = Explain(thrown);
        }

        try
        {
            var response = context.Response;
            (response.StatusCode, response.ContentType, response.ContentLength64) = (
                (int)reply.Status,
                reply.Type,
                reply.Body.Length
            );
            response.KeepAlive = reply.Body.Length <= LongestSingleWrite;
            response.Headers["Content-Security-Policy"] = Policy;
            response.Headers["X-Content-Type-Options"] = "nosniff";
            response.Headers["Cache-Control"] = "no-store";
            await response.OutputStream.WriteAsync(reply.Body);
            response.Close();
        }
        catch (Exception thrown) when (IsHangUp(thrown))
        {
            // The page has moved on.
        }
    }

    private async Task<Reply> Answer(HttpListenerRequest request)
    {
        Gate.Admit(request, port);
        string path = request.Url!.AbsolutePath;
        if (request.HttpMethod == "GET" && PageFiles.Find(path) is { } file)
        {
            return file;
        }

        if (request.HttpMethod != "POST" || routes.Find(path) is not { } route)
        {
            throw new RefusalException(HttpStatusCode.NotFound, $"There is nothing here. The explorer is at {Address}.");
        }

        byte[] body = await Gate.BodyOf(request);
        return await Workers.Run(request.Headers["Kermack-Lane"], () => route(body));
    }
}
