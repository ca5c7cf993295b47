// The time from a slider's input to the paint of the plots that follow it, in Chromium. Each model gets a fresh server, and no
// move is left out for warming up.
//   dotnet run --project bench/explorer -c Release -- PATH-TO-KERMACK [MODEL:SLIDER ...]
using System.Diagnostics;
using Microsoft.Playwright;

const int Moves = 100;

// A view is busy from an input until it shows that input's values. A message posted in an animation frame arrives after its
// paint.
const string Stopwatch = """
    () => {
      const views = '#time, #phase, #rate, #field';
      const isBusy = () => [...document.querySelectorAll(views)].some(view => !view.hidden && view.ariaBusy === 'true');
      window.painted = null;
      addEventListener('input', input => window.painted = new Promise(done => {
        const watcher = new MutationObserver(() => {
          if (isBusy()) return;
          watcher.disconnect();
          requestAnimationFrame(() => {
            const channel = new MessageChannel();
            channel.port1.onmessage = () => done(performance.now() - input.timeStamp);
            channel.port2.postMessage(null);
          });
        });
        document.querySelectorAll(views).forEach(view => watcher.observe(view, { attributeFilter: ['aria-busy'] }));
      }), true);
    }
    """;

if (args is [])
{
    Console.Error.WriteLine("Give the path of the kermack tool, and optionally models with a slider each, such as sir:β.");
    return 2;
}

string[] cases =
    args.Length > 1
        ? args[1..]
        :
        [
            "endemic:β",
            "endemic:γ",
            "sir:β",
            "sir_vital:β",
            "seir_vital:β",
            "saturating:K",
            "lotka_volterra:r",
            "reduction:a",
            "sis:β",
        ];
using var playwright = await Playwright.CreateAsync();
await using var browser = await playwright.Chromium.LaunchAsync(
    new()
    {
        ExecutablePath = Environment.GetEnvironmentVariable("CHROMIUM") ?? "/usr/bin/chromium",
        Args = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
    }
);
Console.WriteLine("| Model | Slider | Median (ms) | 90th percentile (ms) |\n| --- | --- | --- | --- |");
foreach (string[] pair in cases.Select(each => each.Split(':')))
{
    var launch = new ProcessStartInfo(args[0], ["explore", pair[0], "--port", "0", "--no-browser"])
    {
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    };
    using var server = Process.Start(launch)!;
    try
    {
        var times = await Drag(
            await server.StandardOutput.ReadLineAsync() ?? throw new IOException(await server.StandardError.ReadToEndAsync()),
            pair[1]
        );
        Console.WriteLine($"| {pair[0]} | {pair[1]} | {times[times.Count / 2]:0} | {times[times.Count * 9 / 10]:0} |");
    }
    finally
    {
        server.Kill();
    }
}

return 0;

async Task<List<double>> Drag(string address, string slider)
{
    var page = await browser.NewPageAsync(
        new()
        {
            ViewportSize = new() { Width = 1440, Height = 820 },
        }
    );
    await page.GotoAsync(address);
    await page.Locator("#findings[aria-busy=false] article").First.WaitForAsync();
    await page.Locator("#diagram[aria-busy=false]").WaitForAsync();
    await page.EvaluateAsync(Stopwatch);
    var track = (await page.GetByRole(AriaRole.Slider, new() { Name = slider, Exact = true }).BoundingBoxAsync())!;
    Task MoveTo(double share) => page.Mouse.MoveAsync(track.X + (float)share * track.Width, track.Y + track.Height / 2);

    await MoveTo(0.06);
    await page.Mouse.DownAsync();
    await page.EvaluateAsync("painted");
    List<double> times = [];
    for (int k = 1; k <= Moves; k++)
    {
        await page.EvaluateAsync("painted = null");
        await MoveTo(0.06 + 0.88 * k / Moves);
        times.Add(await page.EvaluateAsync<double>("painted ?? Promise.reject('The slider did not move.')"));
    }

    await page.CloseAsync();
    times.Sort();
    return times;
}
