using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Kermack.Tests.Reports;
using Microsoft.Playwright;

namespace Kermack.Tests.Explorer;

[CollectionDefinition(nameof(PageTest))]
public sealed class SharedBrowser : ICollectionFixture<Chromium>;

/// <summary>A test of the page. It also fails if a script throws, or if anything is fetched from another place.</summary>
[Collection(nameof(PageTest))]
public abstract class PageTest(Chromium chromium) : IAsyncLifetime
{
    /// <summary>In milliseconds. Other tests keep the cores busy.</summary>
    private const float Patience = 60_000;

    private readonly ConcurrentQueue<string> complaints = [];

    static PageTest() => Assertions.SetDefaultExpectTimeout(Patience);

    protected IPage Page { get; private set; } = null!;

    protected ILocator Editor => Page.GetByLabel("Model text");

    protected ILocator Notices => Page.Locator("#notices");

    private protected Served Server { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Page = await chromium.Browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1440, Height = 820 },
            }
        );
        Page.SetDefaultTimeout(Patience);
        Page.PageError += (_, error) => complaints.Enqueue(error);
        Page.Request += (_, request) =>
        {
            if (!request.Url.Replace("blob:", "").StartsWith(Server.Address, StringComparison.Ordinal))
            {
                complaints.Enqueue(request.Url);
            }
        };
    }

    public async Task DisposeAsync()
    {
        await Page.CloseAsync();
        Server.Dispose();
        Assert.Empty(complaints);
    }

    /// <summary>A link as docs/explorer.md specifies it, made without the page's own code.</summary>
    protected static string Link(object state)
    {
        using var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.Optimal))
        {
            JsonSerializer.Serialize(deflate, state);
        }

        return $"#v1.{Base64Url.EncodeToString(packed.ToArray())}";
    }

    protected static JsonNode StateIn(string link) =>
        JsonNode.Parse(
            new DeflateStream(new MemoryStream(Base64Url.DecodeFromChars(link.Split("#v1.")[1])), CompressionMode.Decompress)
        )!;

    protected static double Number(string text) => double.Parse(text.Replace('−', '-'), CultureInfo.InvariantCulture);

    protected static double[] Numbers(string text) =>
        [.. Regex.Matches(text, @"[−-]?\d+(\.\d+)?(e-?\d+)?").Select(match => Number(match.Value))];

    protected async Task Open(string? model = null, string link = "")
    {
        Server = new Served(model is null ? [] : [model]);
        await Page.GotoAsync(Server.Address + link);
        await Settle();
    }

    /// <summary>Waits until every view and finding is up with the state.</summary>
    protected Task Settle() =>
        Page.WaitForFunctionAsync(
            """
            () => ['sound', 'faulty'].includes(stage.dataset.model)
              && ![...document.querySelectorAll('[aria-busy=true]')].some(view => view.checkVisibility())
            """
        );

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected ILocator Slider(string name) => Page.GetByRole(AriaRole.Slider, new() { Name = name, Exact = true });

    protected ILocator Box(string name) => Page.GetByLabel($"{name}, value", new() { Exact = true });

    protected ILocator Finding(string key) => Page.Locator($"#finding-{key}");

    protected Task<string> Picture(string view) => Page.Locator($"#{view} .picture").InnerHTMLAsync();

    protected async Task<string> EditorText() => string.Join('\n', await Editor.Locator(".cm-line").AllTextContentsAsync());

    protected async Task Enter(ILocator box, string text)
    {
        await box.FillAsync(text);
        await box.PressAsync("Enter");
        await Settle();
    }

    /// <summary>Puts the pointer at shares of an element's width and height, from its top left corner.</summary>
    protected async Task Point(ILocator element, double x, double y = 0.5, int steps = 1)
    {
        var box = (await element.BoundingBoxAsync())!;
        await Page.Mouse.MoveAsync(box.X + (float)x * box.Width, box.Y + (float)y * box.Height, new() { Steps = steps });
    }

    protected async Task<string> Download(string name)
    {
        await Page.Locator("#downloads summary").ClickAsync();
        return (await (await Page.RunAndWaitForDownloadAsync(() => Button(name).ClickAsync())).PathAsync())!;
    }
}
