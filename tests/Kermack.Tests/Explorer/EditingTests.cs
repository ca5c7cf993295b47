using Kermack.Tests.Reports;
using static Microsoft.Playwright.Assertions;

namespace Kermack.Tests.Explorer;

public sealed class EditingTests(Chromium chromium) : PageTest(chromium), IDisposable
{
    private const string Growth = "N' = r*N*(1 - N/K)\nr = 0.8\nN(0) = 5\nK = 100";

    private readonly Scratch scratch = new();

    private string ModelFile => scratch.PathOf("growth.km");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_typing_mistake_is_underlined_and_mending_it_brings_the_model_back()
    {
        await Open("sir");

        await Button("Enlarge the editor").ClickAsync();
        Assert.True((await Editor.BoundingBoxAsync())!.Width > 600);
        await Type("R -> S : gama*R");
        await Expect(Editor.Locator(".cm-lintRange-error")).ToHaveTextAsync("gama");
        await Expect(Page.Locator("#mistakes")).ToContainTextAsync("Did you mean gamma?");
        await Expect(Finding("equilibria")).ToContainTextAsync("of equilibria");

        // The message leads to the place.
        await Page.Locator("#mistakes button").ClickAsync();
        await Page.Keyboard.PressAsync("ArrowRight");
        await Page.Keyboard.PressAsync("ArrowRight");
        await Page.Keyboard.TypeAsync("m");
        await Expect(Finding("equilibria")).ToContainTextAsync("Endemic state");
        await Expect(Editor.Locator(".cm-lintRange-error")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task An_example_opens_and_Back_returns_to_the_typing()
    {
        await Open("sis");
        await Type("# mine");

        await Page.GetByLabel("Open an example").SelectOptionAsync("logistic");
        await Expect(Finding("outbreak")).ToContainTextAsync("N = 100");
        await Page.GoBackAsync();
        await Expect(Finding("outbreak")).ToContainTextAsync("I = 600");
        Assert.EndsWith("# mine", await EditorText());
    }

    [Fact]
    public async Task The_file_is_written_only_on_Save_and_keeps_its_line_endings()
    {
        string original = Growth.ReplaceLineEndings("\r\n");
        await File.WriteAllTextAsync(ModelFile, original);
        await Open(ModelFile);

        await Enter(Box("K"), "150");
        await Button("Write into text").ClickAsync();
        await Expect(Page.Locator("#file-status")).ToHaveTextAsync("growth.km, not saved");
        await Settle();
        Assert.Equal(original, await File.ReadAllTextAsync(ModelFile));

        await Page.Keyboard.PressAsync("Control+s");
        await Expect(Page.Locator("#file-status")).ToHaveTextAsync("growth.km");
        Assert.Equal(original.Replace("100", "150"), await File.ReadAllTextAsync(ModelFile));
        Assert.Equal([ModelFile], Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public async Task An_outside_edit_is_loaded_but_never_over_unsaved_typing()
    {
        await File.WriteAllTextAsync(ModelFile, Growth + " +");
        await Open(ModelFile);
        await Expect(Page.Locator("#mistakes")).ToContainTextAsync("Line 4");
        await File.WriteAllTextAsync(ModelFile, Growth);
        await Expect(Finding("outbreak")).ToContainTextAsync("N = 100");

        await Type("0");
        await File.WriteAllTextAsync(ModelFile, Growth + " # theirs");
        await Expect(Notices).ToContainTextAsync("has changed on disk");
        await Page.ReloadAsync();
        await Expect(Notices).ToContainTextAsync("has changed on disk");
        await Page.RunAndWaitForResponseAsync(() => Button("Save").ClickAsync(), "**/api/save");
        Assert.Equal(Growth + "0", await EditorText());
        Assert.Equal(Growth + " # theirs", await File.ReadAllTextAsync(ModelFile));

        await Button("Keep my text").ClickAsync();
        await Button("Save").ClickAsync();
        await Expect(Button("Save")).ToBeDisabledAsync();
        Assert.Equal(Growth + "0", await File.ReadAllTextAsync(ModelFile));
    }

    [Fact]
    public async Task Typing_that_has_not_reached_the_address_survives_a_reload_and_Back()
    {
        await File.WriteAllTextAsync(ModelFile, Growth);
        await Open(ModelFile);

        await TypeAheadOfTheAddress("0");
        await Page.ReloadAsync();
        await Settle();
        Assert.Equal(Growth + "0", await EditorText());
        await Expect(Page.Locator("#file-status")).ToHaveTextAsync("growth.km, not saved");

        await Page.GetByLabel("Open an example").SelectOptionAsync("sis");
        await Expect(Finding("outbreak")).ToContainTextAsync("I = 600");
        await TypeAheadOfTheAddress("# mine");
        await Page.GoBackAsync();
        await Expect(Editor).ToContainTextAsync("K = 1000");
        await Page.GoForwardAsync();
        await Expect(Editor).ToContainTextAsync("# mine");
    }

    [Fact]
    public async Task Typing_that_reaches_the_address_during_a_reload_survives_it()
    {
        await File.WriteAllTextAsync(ModelFile, Growth);
        await Open(ModelFile);

        // Copy link writes the address at once.
        await TypeAheadOfTheAddress("0");
        await Page.EvaluateAsync("addEventListener('beforeunload', () => document.getElementById('copy').click())");
        await Page.ReloadAsync();
        await Settle();

        Assert.Equal(Growth + "0", await EditorText());
        await Expect(Page.Locator("#file-status")).ToHaveTextAsync("growth.km, not saved");
    }

    [Fact]
    public async Task A_Save_during_another_follows_it()
    {
        await File.WriteAllTextAsync(ModelFile, Growth);
        await Open(ModelFile);
        var release = new TaskCompletionSource();
        await Page.RouteAsync("**/api/save", async route =>
        {
            await release.Task;
            await route.ContinueAsync();
        });

        await Type("0");
        await Page.RunAndWaitForRequestAsync(() => Button("Save").ClickAsync(), "**/api/save");
        await Type("5");
        await Button("Save").ClickAsync();
        release.SetResult();

        await Expect(Button("Save")).ToBeDisabledAsync();
        Assert.Equal(Growth + "05", await File.ReadAllTextAsync(ModelFile));
    }

    /// <summary>The address follows on a timer, so no timer is set while the text is typed.</summary>
    private async Task TypeAheadOfTheAddress(string text)
    {
        await Editor.PressAsync("Control+End");
        await Page.EvaluateAsync("() => { window.realTimer = setTimeout; window.setTimeout = () => 0; }");
        await Page.Keyboard.TypeAsync(text);
        await Page.EvaluateAsync("() => { window.setTimeout = window.realTimer; }");
    }

    private async Task Type(string text)
    {
        await Editor.PressAsync("Control+End");
        await Page.Keyboard.TypeAsync(text);
    }
}
