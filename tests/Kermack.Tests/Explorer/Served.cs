using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Kermack.Cli;
using Kermack.Cli.Streams;

namespace Kermack.Tests.Explorer;

/// <summary><c>kermack explore</c>, running in process on a port of its own.</summary>
internal sealed class Served : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly Task<int> run;

    public Served(params string[] args)
    {
        using var output = new FirstLine();
        var error = new StringWriter();
        var terminal = new Terminal(Stream.Null, output, error) { Stop = stop.Token };
        run = Task.Factory.StartNew(
            () => KermackApp.Run(["explore", .. args, "--port", "0", "--no-browser"], terminal),
            TaskCreationOptions.LongRunning
        );
        Task.WaitAny(run, output.Text);
        Assert.True(output.Text.IsCompleted, error.ToString());
        Address = output.Text.Result;
        Client = ClientOf(Address);
    }

    public string Address { get; }

    public HttpClient Client { get; }

    public static HttpClient ClientOf(string address) =>
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(address) };

    public static async Task<string> Refusal(HttpResponseMessage response, HttpStatusCode status)
    {
        string body = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == status, $"{response.StatusCode}: {body}");
        return (string)JsonNode.Parse(body)!["error"]!;
    }

    public Task<HttpResponseMessage> Post(string route, object body) => Client.PostAsJsonAsync($"api/{route}", body);

    /// <summary>The text of an answer that must not be a refusal.</summary>
    public async Task<string> Text(string route, object body)
    {
        var response = await Post(route, body);
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return text;
    }

    public async Task<JsonNode> Ask(string route, object body) => JsonNode.Parse(await Text(route, body))!;

    public void Dispose()
    {
        stop.Cancel();
        Assert.Equal(KermackApp.Done, run.Result);
        Client.Dispose();
    }

    /// <summary>Gives what was written before the first flush.</summary>
    private sealed class FirstLine : StringWriter
    {
        private readonly TaskCompletionSource<string> text = new();

        public Task<string> Text => text.Task;

        public override void Flush()
        {
            if (ToString().Trim() is { Length: > 0 } line)
            {
                text.TrySetResult(line);
            }
        }
    }
}
