using Microsoft.Playwright;

namespace Kermack.Tests.Reports;

public sealed class BrowserTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    /// <summary>The texts of the visible figures that leave their picture or touch another.</summary>
    private const string Collisions = """
        () => [...document.querySelectorAll('svg')].filter(svg => svg.checkVisibility()).flatMap(svg => {
          const page = svg.getBoundingClientRect(), slack = 2;
          const texts = [...svg.querySelectorAll('text')]
            .map(text => ({ words: text.textContent, box: text.getBoundingClientRect() }));
          const touch = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack
            && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2 * slack;
          return texts.filter(({ box }, k) => box.left < page.left - slack || box.right > page.right + slack
            || box.top < page.top - slack || box.bottom > page.bottom + slack
            || texts.slice(0, k).some(other => touch(box, other.box))).map(text => text.words);
        })
        """;

    private readonly Scratch scratch = new();
    private readonly List<string> complaints = [],
        requests = [];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_report_shows_its_figures_and_formulas_with_no_error_and_no_request()
    {
        var page = await Open(scratch.Report("sir_vital", "report.html"));

        Assert.Equal(7, await page.Locator("figure svg:visible").CountAsync());
        var fraction = page.Locator("section:has(> h2:text('Basic reproduction number')) mfrac").First;
        Assert.Equal("βγ+μ", await fraction.TextContentAsync());
        var above = await fraction.Locator("> *").First.BoundingBoxAsync();
        var below = await fraction.Locator("> *").Last.BoundingBoxAsync();
        Assert.True(above!.Y + above.Height <= below!.Y, "The fraction is not stacked.");

        var step = page.GetByText("The next-generation method");
        Assert.False(await step.IsVisibleAsync());
        await page.Locator("details", new() { Has = step }).Locator("summary").ClickAsync();
        Assert.True(await step.IsVisibleAsync());
        Assert.Empty(complaints);
        Assert.Equal([page.Url], requests);
    }

    [Theory]
    [InlineData("dengue")]
    [InlineData("sidarthe")]
    [InlineData("harvested")]
    public async Task No_label_collides_and_nothing_widens_the_page(string model)
    {
        var page = await Open(scratch.Report(model, "report.html"));
        await page.EvaluateAsync("document.querySelectorAll('details').forEach(each => each.open = true)");
        foreach (int width in new[] { 1100, 375 })
        {
            await page.SetViewportSizeAsync(width, 800);
            Assert.True(await page.Locator("svg:visible text").CountAsync() > 40);
            Assert.Empty(await page.EvaluateAsync<string[]>(Collisions));
            Assert.Equal(width, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        }
    }

    [Fact]
    public async Task The_text_of_a_model_stays_text()
    {
        var page = await Open(scratch.Report(Scratch.Hostile, "report.html"));

        string title = Scratch.Hostile.Split('\n')[0][2..];
        Assert.Equal(title, await page.TitleAsync());
        Assert.Equal(title, await page.Locator("h1").TextContentAsync());
        Assert.Equal(Scratch.Hostile, await page.Locator("pre").Last.TextContentAsync());
        Assert.Contains("<i>&\"</i>", await page.Locator("figure svg").Nth(3).TextContentAsync());
        Assert.Equal(0, await page.Locator("script, img, i, td b").CountAsync());
        Assert.Empty(complaints);
        Assert.Equal([page.Url], requests);
    }

    private async Task<IPage> Open(string path)
    {
        var page = await chromium.Browser.NewPageAsync();
        page.Console += (_, message) => complaints.Add(message.Text);
        page.PageError += (_, error) => complaints.Add(error);
        page.Request += (_, request) => requests.Add(request.Url);
        await page.GotoAsync(new Uri(path).AbsoluteUri);
        return page;
    }
}
