using Microsoft.Playwright;

namespace Kermack.Tests.Reports;

/// <summary>One browser for a class of tests. scripts/test installs it.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright playwright = null!;

    public IBrowser Browser { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        playwright = await Playwright.CreateAsync();
        Browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Scratch.Tool("chromium", "chromium-browser", "google-chrome"),
                Args = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
            }
        );
    }

    public async Task DisposeAsync()
    {
        await Browser.DisposeAsync();
        playwright.Dispose();
    }
}
