using Kermack.Tests.Reports;
using static Microsoft.Playwright.Assertions;

namespace Kermack.Tests.Explorer;

public sealed class SliderTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task Dragging_across_the_threshold_changes_the_verdict()
    {
        await Open();
        await Expect(Finding("equilibria")).ToContainTextAsync("Endemic state: stable focus");
        string before = await Picture("time");

        // The findings follow while the button is still down.
        await Point(Slider("β"), 0.4);
        await Page.Mouse.DownAsync();
        await Point(Slider("β"), 0.1, steps: 6);
        await Expect(Finding("r0")).ToContainTextAsync("cannot start an outbreak");
        await Expect(Finding("equilibria")).ToContainTextAsync("Disease-free state: stable");
        await Expect(Finding("equilibria")).Not.ToContainTextAsync("Endemic");
        await Expect(Finding("global")).ToContainTextAsync("Yes: the disease-free state attracts");
        await Settle();
        Assert.NotEqual(before, await Picture("time"));

        await Point(Slider("β"), 0.7, steps: 6);
        await Page.Mouse.UpAsync();
        await Settle();
        await Expect(Finding("global")).ToContainTextAsync("Yes: the endemic state attracts");
        double beta = Number(await Box("β").InputValueAsync());
        Assert.InRange(beta, 1, 1.1);
        Assert.Equal(beta / 0.2, Numbers(await Finding("r0").Locator("b").InnerTextAsync())[^1], 0.006);
    }

    [Fact]
    public async Task The_marker_on_the_diagram_and_the_slider_move_each_other()
    {
        await Open();
        var marker = Slider("β, on the diagram");

        await Point(marker, 0.5);
        await Page.Mouse.DownAsync();
        await Point(Page.Locator("#diagram"), 0.19, steps: 4);
        await Page.Mouse.UpAsync();
        await Expect(Finding("r0")).ToContainTextAsync("cannot start an outbreak");
        Assert.InRange(Number(await Box("β").InputValueAsync()), 0.05, 0.19);

        await Enter(Box("β"), "0.3");
        await Slider("β").PressAsync("ArrowRight");
        await Expect(marker).ToHaveTextAsync("β = 0.315");

        // The threshold is at β = γ.
        await Enter(Box("γ"), "1/4");
        await Expect(Page.Locator("#diagram svg text", new() { HasText = "transcritical at 0.25" })).ToBeVisibleAsync();
    }

    [Fact]
    public async Task Slow_findings_hold_up_no_plot_and_are_cancelled_when_stale()
    {
        await Open();
        var held = new TaskCompletionSource();
        await Page.RouteAsync("**/api/portraits", async route =>
        {
            if (!route.Request.PostData!.Contains("\"settled\":true") || !held.TrySetResult())
            {
                await route.ContinueAsync();
            }
        });

        await Box("β").FillAsync("0.1");
        await Box("β").PressAsync("Enter");
        await held.Task;
        await Expect(Finding("r0")).ToContainTextAsync("= 0.5");
        await Expect(Finding("global").Locator(".standing")).ToHaveTextAsync("working…");

        await Page.RunAndWaitForRequestAsync(() => Enter(Box("β"), "0.15"), "**/api/cancel");
        await Expect(Finding("global")).ToContainTextAsync("Yes: the disease-free state attracts");
    }

    [Fact]
    public async Task A_plot_that_falls_behind_fades_until_it_catches_up()
    {
        await Open("sis");
        var (figure, release) = (Page.Locator("#time .picture svg"), new TaskCompletionSource());
        await Page.RouteAsync("**/api/time", async route =>
        {
            await release.Task;
            await route.ContinueAsync();
        });

        await Slider("β").PressAsync("ArrowRight");
        await Expect(figure).ToHaveCSSAsync("opacity", "0.35");
        release.SetResult();
        await Settle();

        await Expect(figure).ToHaveCSSAsync("opacity", "1");
    }

    [Fact]
    public async Task A_range_can_be_changed_and_a_bad_value_is_explained()
    {
        await Open("logistic");
        await Enter(Page.GetByLabel("K, most"), "1e4");
        await Button("K, logarithmic").ClickAsync();
        await Expect(Page.GetByLabel("K, least")).ToHaveValueAsync("10");
        await Point(Slider("K"), 0.5);
        await Page.Mouse.DownAsync();
        await Page.Mouse.UpAsync();
        Assert.Equal(Math.Sqrt(10 * 1e4), Number(await Box("K").InputValueAsync()), 12.0);

        await Enter(Page.GetByLabel("K, most"), "1");
        await Expect(Notices).ToContainTextAsync("the lower one first");
        await Enter(Box("r"), "-1");
        await Expect(Page.Locator("#findings")).ToContainTextAsync("negative");
        await Button("Reset").ClickAsync();
        await Expect(Finding("outbreak")).ToContainTextAsync("Settles at N = 100");
    }

    [Fact]
    public async Task A_pinned_run_stays_for_comparison_and_random_runs_are_drawn_over_it()
    {
        await Open("sir");
        await Button("Pin this run").ClickAsync();
        await Enter(Box("β"), "0.25");

        // In closed SIR, I + S - ρ ln S is constant, and I peaks at S = ρ.
        static double Peak(double rho) => 1000 - rho + rho * Math.Log(rho / 990);
        double[] table = Numbers(await Finding("scenarios").Locator("tbody").InnerTextAsync());
        Assert.Contains(table, cell => Math.Abs(cell - Peak(1000 / 3.5)) < 0.06);
        Assert.Contains(table, cell => Math.Abs(cell - Peak(1000 / 1.75)) < 0.06);

        await Page.GetByLabel("Random runs", new() { Exact = true }).CheckAsync();
        await Settle();
        string first = await Picture("time");
        Assert.Contains("10 random runs", first);
        await Button("Draw other random runs").ClickAsync();
        await Settle();
        Assert.NotEqual(first, await Picture("time"));

        await Page.Locator("#pins button").First.ClickAsync();
        await Expect(Box("β")).ToHaveValueAsync("0.5");
    }
}
