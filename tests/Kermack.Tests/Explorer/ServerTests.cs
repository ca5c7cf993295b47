using System.Net;
using System.Net.Http.Json;
using System.Net.NetworkInformation;
using System.Text;
using Kermack.Explorer;
using Kermack.Language;
using Kermack.Tests.Cli;
using Kermack.Tests.Reports;

namespace Kermack.Tests.Explorer;

public sealed class ServerTests
{
    /// <summary>A run that takes far longer than any test: a fast oscillation, followed for ages.</summary>
    private static readonly object Endless = new
    {
        state = new { text = "real x, y\nx' = y\ny' = -x\nx(0) = 1", until = 1e12 },
        wanted = "csv",
    };

    [Fact]
    public void It_listens_on_loopback_alone_and_says_when_its_port_is_taken()
    {
        using var server = new Served();
        int port = new Uri(server.Address).Port;

        var bound = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(each => each.Port == port).ToList();
        Assert.NotEmpty(bound);
        Assert.All(bound, each => Assert.True(IPAddress.IsLoopback(each.Address)));
        var second = CommandRun.Of("explore", "--port", $"{port}", "--no-browser");
        Assert.Equal(2, second.ExitCode);
        Assert.Contains("--port 0", second.Error);
    }

    [Theory]
    [InlineData("Host", "foreign.example")]
    [InlineData("Host", "127.0.0.1.foreign.example:PORT")]
    [InlineData("Origin", "http://foreign.example")]
    [InlineData("Origin", "http://127.0.0.1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public async Task A_request_from_another_site_is_refused(string header, string value)
    {
        using var server = new Served();
        Assert.Contains("endemic", await server.Text("start", new { }));

        // The connection still goes to the test's own server.
        server.Client.DefaultRequestHeaders.Add(header, value.Replace("PORT", $"{new Uri(server.Address).Port}"));
        var response = await server.Post("start", new { });

        Assert.InRange((int)response.StatusCode, 400, 404);
        Assert.DoesNotContain("endemic", await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task No_request_can_name_a_file()
    {
        using var scratch = new Scratch();
        string model = scratch.PathOf("model.km"),
            other = scratch.PathOf("other.km");
        await File.WriteAllTextAsync(model, "x' = -x");
        await File.WriteAllTextAsync(other, "private");
        using var server = new Served(model);

        await Served.Refusal(await server.Client.GetAsync("other.km"), HttpStatusCode.NotFound);
        string version = (string)(await server.Ask("file", new { path = other }))["version"]!;
        await server.Ask(
            "save",
            new
            {
                text = "x' = x",
                version,
                path = other,
            }
        );
        await Served.Refusal(await server.Post("save", new { text = "stale", version }), HttpStatusCode.Conflict);

        Assert.Equal(("x' = x", "private"), (await File.ReadAllTextAsync(model), await File.ReadAllTextAsync(other)));
    }

    [Theory]
    [InlineData("{", "damaged")]
    [InlineData("null", "damaged")]
    [InlineData("""{"state": {"text": null}}""", "damaged at $.state.text")]
    [InlineData("""{"state": {"text": "x' = -y"}}""", "y")]
    [InlineData("""{"state": {"text": "x' = -x", "until": 0}}""", "positive time")]
    [InlineData("""{"state": {"text": "x' = -x", "zoom": {"time0": [1, 1, 0, 1]}}}""", "Reset the zoom")]
    [InlineData("""{"state": {"text": "x' = -x", "pins": [null]}}""", "has a gap")]
    [InlineData("""{"state": {"text": "x' = -x"}, "sizes": {"time": [1e6, 1e6]}}""", "10,000 pixels")]
    public async Task A_bad_request_is_explained(string body, string reason)
    {
        using var server = new Served();

        var response = await server.Client.PostAsync("api/time", new StringContent(body, Encoding.UTF8, "application/json"));

        Assert.InRange((int)response.StatusCode, 400, 422);
        Assert.Contains(reason, await Served.Refusal(response, response.StatusCode));
    }

    [Fact]
    public async Task A_request_that_is_not_marked_as_json_is_refused()
    {
        using var server = new Served();

        await Served.Refusal(
            await server.Client.PostAsync("api/start", new StringContent("{}")),
            HttpStatusCode.UnsupportedMediaType
        );
    }

    [Fact]
    public async Task Work_past_the_time_limit_is_stopped()
    {
        using var server = new ExplorerServer(Settings with { Patience = TimeSpan.FromMilliseconds(200) });
        using var client = Served.ClientOf(server.Address);

        var response = await client.PostAsJsonAsync("api/download", Endless);

        Assert.Contains("stopped after 0.2 s", await Served.Refusal(response, HttpStatusCode.UnprocessableContent));
        Assert.Equal(0, server.Workers.Running);
    }

    [Fact]
    public async Task A_slow_request_holds_up_no_other_and_the_next_in_its_lane_cancels_it()
    {
        using var server = new ExplorerServer(Settings with { Threads = 1 });
        using HttpClient lane = Served.ClientOf(server.Address),
            other = Served.ClientOf(server.Address);
        lane.DefaultRequestHeaders.Add("Kermack-Lane", "slow");
        var slow = lane.PostAsJsonAsync("api/download", Endless);
        while (server.Workers.Running == 0 && !slow.IsCompleted)
        {
            await Task.Delay(5);
        }

        (await other.PostAsJsonAsync("api/check", new { text = "x' = -x" })).EnsureSuccessStatusCode();
        (await lane.PostAsJsonAsync("api/cancel", new { })).EnsureSuccessStatusCode();

        await Served.Refusal(await slow, HttpStatusCode.Gone);
        Assert.Equal(0, server.Workers.Running);
    }

    private static ExplorerSettings Settings => new("sir", Examples.Text("sir"), (_, _, rows) => _ = rows.Count()) { Port = 0 };
}
