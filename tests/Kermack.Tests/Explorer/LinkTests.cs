using System.Text.Json.Nodes;
using Kermack.Tests.Reports;
using static Microsoft.Playwright.Assertions;

namespace Kermack.Tests.Explorer;

public sealed class LinkTests(Chromium chromium) : PageTest(chromium)
{
    /// <summary>
    /// Every member of format 1, away from its default. People keep links: never change this one, only add others.
    /// </summary>
    private const string FormatOne =
        "#v1.xVCxTsNADP2Vk1mgPYLbptCeBBJjlgolbKTDoZ7SEz03Si4oosq_Yycd2dns5_f87HeB6PoIBm7Umydyh5IKdf-iMmXUp4t2Vsyyh11JmYA5"
        + "g5UNwc6yknbqWRVqzsy5yksSMiOYrEsaOWOz5HW3eMf1dou8ZaoXXIIGssGxcz36Jl-BoW976lwL5gKyj4eYbBgWHTdrGDQ0lqqJMtpIETyBwQQX"
        + "GoLtwSw1nM4VmNh0bmBJR9GfwDyhhtY1XtQfkPHeHPYj9d3LJULXYPtpnouvzG1lPbWS0WSo4eh8dRSg4KaNtomiuLDELBBFZlaIA2v5t2l0_fWV"
        + "Bf8X-B_ppjDInU0nd64kH3fgpDT8nM9BmPXRtg75B9SPKWrU6Qb3nKnra0sHIU8UXl83rnUUr7n_Ag";

    [Fact]
    public async Task A_link_of_format_1_opens_with_all_its_state()
    {
        await Open(link: FormatOne);

        await Expect(Page.Locator("#title")).ToHaveTextAsync("Pinned");
        Assert.Equal(4, Numbers(await Finding("r0").Locator("b").InnerTextAsync())[^1]);
        await Expect(Box("I(0)")).ToHaveValueAsync("5");
        await Expect(Page.Locator("#pins")).ToContainTextAsync("A β = 0.4");
        await Expect(Page.GetByLabel("Horizontal axis")).ToHaveValueAsync("R");
        await Expect(Page.Locator("#phase.zoomed")).ToContainTextAsync("3 random runs");
        await Expect(Page.Locator("#phase").GetByLabel("Clear trajectories")).ToBeVisibleAsync();
        await Expect(Page.Locator("#time")).ToBeHiddenAsync();
        await Expect(Editor).ToBeHiddenAsync();

        await Page.Keyboard.PressAsync("Escape");
        await Button("Present").ClickAsync();
        await Expect(Page.GetByLabel("End time")).ToHaveValueAsync("70");
        await Expect(Button("Show S")).ToHaveAttributeAsync("aria-pressed", "false");
        await Expect(Button("Logarithmic time series")).ToHaveAttributeAsync("aria-pressed", "true");
        await Expect(Button("γ, logarithmic")).ToHaveAttributeAsync("aria-pressed", "true");
        await Expect(Slider("γ, on the diagram")).ToHaveAttributeAsync("aria-valuemin", "0.01");
        await Expect(Page.Locator("#diagram .picture")).ToContainTextAsync("final S");

        // What the page writes is format 1 too, less the two members that are now at their defaults.
        await Page.ReloadAsync();
        var expected = StateIn(FormatOne).AsObject();
        Assert.True(expected.Remove("expanded") && expected.Remove("present"));
        Assert.True(JsonNode.DeepEquals(expected, StateIn(Page.Url)), StateIn(Page.Url).ToJsonString());
    }

    [Fact]
    public async Task A_copied_link_shows_the_same_on_another_server()
    {
        await Open("sis");
        await Enter(Box("β"), "0.4");
        await Button("Pin this run").ClickAsync();
        await Enter(Box("γ"), "1/10");
        await Page.Context.GrantPermissionsAsync(["clipboard-read", "clipboard-write"]);
        await Button("Copy link").ClickAsync();
        await Expect(Button("Copied")).ToBeVisibleAsync();
        string link = await Page.EvaluateAsync<string>("navigator.clipboard.readText()");
        string findings = await Page.Locator("#findings").InnerTextAsync();
        await Expect(Finding("outbreak")).ToContainTextAsync("I = 750");

        using var first = Server;
        await Page.GotoAsync("about:blank");
        await Open("logistic", link[first.Address.Length..]);

        Assert.Equal(findings, await Page.Locator("#findings").InnerTextAsync());
        await Expect(Box("γ")).ToHaveValueAsync("1/10");
    }

    [Fact]
    public async Task A_link_that_cannot_be_read_says_why()
    {
        await Open("logistic", FormatOne[..^40]);
        await Expect(Notices).ToContainTextAsync("the whole of it was copied");
        await Expect(Finding("outbreak")).ToContainTextAsync("N = 100");

        foreach (
            var (link, reason) in new[]
            {
                ("#v2.AAAA", "Update Kermack"),
                (Link(new { text = "x' = -x", starts = 3 }), "\"starts\" has the wrong form"),
                (Link(new { text = new string('#', 3_000_000) }), "more than 1 MB"),
            }
        )
        {
            await Page.EvaluateAsync("link => location.hash = link", link);
            await Expect(Notices).ToContainTextAsync(reason);
        }
    }

    [Fact]
    public async Task Text_from_a_link_stays_text()
    {
        const string Tag = "<img src=x onerror=alert(3)>";
        var pin = new
        {
            name = Tag,
            text = Scratch.Hostile,
            values = new { },
        };
        await Open(
            link: Link(
                new
                {
                    text = Scratch.Hostile,
                    name = Tag,
                    pins = new[] { pin },
                }
            )
        );

        await Expect(Page.Locator("#title")).ToHaveTextAsync(Scratch.Hostile.Split('\n')[0][2..]);
        await Expect(Page.Locator("#time .picture")).ToContainTextAsync("<i>&\"</i>");
        await Expect(Finding("scenarios")).ToContainTextAsync(Tag);
        Assert.Equal(Scratch.Hostile, await EditorText());
        Assert.Equal(0, await Page.Locator("body script, main img:not(.cm-widgetBuffer), .picture i").CountAsync());

        await Enter(Box("β"), Tag);
        await Expect(Page.Locator("#findings .failure")).ToBeVisibleAsync();
        Assert.Equal(0, await Page.Locator("#stage img").CountAsync());
    }
}
