using System.Xml.Linq;
using Kermack.Reports.Figures;
using Kermack.Tests.Reports;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Kermack.Tests.Explorer;

public sealed class GestureTests(Chromium chromium) : PageTest(chromium)
{
    private ILocator Readout => Page.Locator("#readout");

    [Theory]
    [InlineData("endemic", "phase", "β")]
    [InlineData("reduction", "field", "a")]
    public async Task A_click_starts_a_trajectory_that_stays_as_a_slider_moves(string model, string view, string slider)
    {
        await Open(model);
        var orbit = Page.Locator($"#{view} path[stroke='#{Colour.Orange.Hex}']");
        await Expect(orbit).ToHaveCountAsync(0);

        await Point(Surface(view), 0.35, 0.45);
        double[] under = Numbers(await Readout.InnerTextAsync());
        await Page.Mouse.DownAsync();
        await Page.Mouse.UpAsync();
        await Expect(orbit).ToHaveCountAsync(1);
        string? first = await orbit.GetAttributeAsync("d");

        await Slider(slider).PressAsync("PageUp");
        await Settle();
        Assert.NotEqual(first, await orbit.GetAttributeAsync("d"));
        await Page.ReloadAsync();
        await Expect(orbit).ToHaveCountAsync(1);
        Assert.Equal(under, StateIn(Page.Url)["starts"]![0]!.AsObject().Select(each => (double)each.Value!));

        await Page.Locator($"#{view}").GetByLabel("Clear trajectories").ClickAsync();
        await Expect(orbit).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Hovering_reads_the_solution_and_the_eigenvalues()
    {
        await Open("logistic");

        await Point(Surface("time"), 0.35);
        double[] read = Numbers(await Readout.InnerTextAsync());
        Assert.Equal(100 / (1 + 19 * Math.Exp(-0.8 * read[0])), read[1], 0.03);

        // The rate's slope at the carrying capacity is -r.
        await Point(Page.Locator("#rate .picture circle").Last, 0.5);
        await Expect(Readout).ToContainTextAsync("N = 100");
        await Expect(Readout).ToContainTextAsync("−0.8");
    }

    [Fact]
    public async Task Pointer_and_keys_zoom_pan_and_reset()
    {
        await Open("lotka_volterra");
        var plot = Surface("phase");
        async Task<double[]> Read(double x)
        {
            await Settle();
            await Point(plot, x, 0.35);
            return Numbers(await Readout.InnerTextAsync());
        }

        var (whole, near, far) = (await Picture("phase"), await Read(0.7), await Read(0.9));
        await Page.Mouse.WheelAsync(0, -150);
        await Expect(Page.Locator("#phase.zoomed")).ToBeVisibleAsync();
        double[] held = await Read(0.9),
            closer = await Read(0.7);
        Assert.Equal(far[0], held[0], 0.01 * far[0]);
        Assert.Equal(Math.Exp(-0.3), (far[0] - closer[0]) / (far[0] - near[0]), 0.03);

        await Page.Mouse.DownAsync();
        await Point(plot, 0.5, 0.35, steps: 3);
        await Page.Mouse.UpAsync();
        Assert.Equal(closer[0], (await Read(0.5))[0], 0.01 * far[0]);

        await plot.PressAsync("0");
        await Settle();
        Assert.Equal(whole, await Picture("phase"));
        await plot.PressAsync("e");
        await Expect(Readout).ToContainTextAsync("eigenvalues", new() { IgnoreCase = true });
        await plot.PressAsync("ArrowUp");
        await plot.PressAsync("Enter");
        await Expect(Page.Locator("#phase").GetByLabel("Clear trajectories")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task Downloads_hold_the_current_values()
    {
        await Open("sir");
        await Enter(Box("β"), "0.3");
        await Page.GetByLabel("Vertical axis").SelectOptionAsync("R");
        await Settle();

        string model = await File.ReadAllTextAsync(await Download("Model with these values"));
        Assert.Equal(Kermack.Language.Examples.Text("sir").Replace("0.5 [", "0.3 ["), model);
        var figure = XDocument.Load(await Download("Phase portrait as SVG")).Root!;
        Assert.Contains("R, recovered", figure.Value);
        Assert.Matches(@"beta\s=\s0\.3", figure.Value);
        byte[] png = await File.ReadAllBytesAsync(await Download("Time series as PNG"));
        Assert.Equal("PNG"u8.ToArray(), png[1..4]);
        Assert.InRange(png.Length, 30_000, 1_000_000);
        Assert.Contains("<mn>2.1</mn>", await File.ReadAllTextAsync(await Download("Report as HTML")));

        // In closed SIR, S = S(0) exp(-R0 R/N).
        string[] rows = await File.ReadAllLinesAsync(await Download("Solution as CSV"));
        Assert.Equal("t,S,I,R,N", rows[0]);
        Assert.InRange(rows.Length, 100, 1002);
        Assert.All(rows.Skip(1).Select(Numbers), row => Assert.Equal(990 * Math.Exp(-2.1 * row[3] / 1000), row[1], 1e-3));
    }

    [Fact]
    public async Task The_page_follows_the_theme_and_fits_any_screen()
    {
        await Open();
        var paper = Page.Locator("#time .picture rect").First;
        await Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await Expect(paper).ToHaveAttributeAsync("fill", $"#{Colour.White.OnDark.Hex}");
        await Button("Dark theme").ClickAsync();
        await Expect(paper).ToHaveAttributeAsync("fill", "#fff");

        foreach (var (width, height) in new[] { (1024, 768), (1920, 1080), (390, 800) })
        {
            await Page.SetViewportSizeAsync(width, height);
            await Settle();
            Assert.Equal(width, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
            Assert.True((await Surface("phase").BoundingBoxAsync())!.Height > 250);
        }
    }

    private ILocator Surface(string view) => Page.Locator($"#{view} .surface");
}
