using System.Xml.Linq;
using Kermack.Algebra.Expressions;
using Kermack.Explorer.Sessions;
using Kermack.Explorer.Views;
using Kermack.Language;
using Kermack.Simulation;

namespace Kermack.Tests.Explorer;

public sealed class ViewTests
{
    [Theory]
    [InlineData("endemic", "beta")]
    [InlineData("saturating", "K")]
    [InlineData("reduction", "a")]
    public void A_text_is_compiled_once_for_all_its_values(string example, string name)
    {
        var (shelf, text) = (new Shelf(SolverOptions.Default), Examples.Text(example));
        var open = shelf.Open(text);
        double start = open.Model.AtCurrentValues(new Symbol(name)).Evaluate();
        int CountAfter(double factor)
        {
            var scene = new Scene(shelf, new(new PageState(text) { Values = { [name] = $"{Math.Round(factor * start, 3)}" } }));
            Assert.Same(open, scene.Open);
            new TimeView(scene).Figure();
            new PortraitView(scene).Figure(open.Line is null ? "phase" : "field");
            return open.Compiled.Count;
        }

        int compiled = CountAfter(1.01);

        Assert.InRange(compiled, 1, 30);
        Assert.All(Enumerable.Range(2, 10), step => Assert.Equal(compiled, CountAfter(1 + 0.01 * step)));
    }

    [Fact]
    public async Task Every_example_can_be_drawn_and_its_sliders_hold_its_values()
    {
        using var server = new Served();
        double[] size = [500, 350];
        foreach (var example in (await server.Ask("start", new { }))["examples"]!.AsArray())
        {
            string text = (string)example!["text"]!;
            Assert.All((await server.Ask("outline", new { text }))["sliders"]!.AsArray(), slider =>
                Assert.InRange((double)slider!["value"]!, (double)slider["range"]!["min"]!, (double)slider["range"]!["max"]!)
            );

            var request = new
            {
                state = new { text },
                sizes = new
                {
                    time = size,
                    phase = size,
                    rate = size,
                    field = size,
                },
            };
            var pictures = (await server.Ask("portraits", request))["pictures"]!.AsObject().Select(each => each.Value);
            Assert.All(pictures.Append((await server.Ask("time", request))["time"]), picture =>
            {
                Assert.True(picture!["svg"] is not null, $"{example["name"]}: {picture["warnings"]}");
                Assert.Equal("500", XElement.Parse((string)picture["svg"]!).Attribute("width")!.Value);
            });
        }
    }

    [Theory]
    [InlineData("N' = r*N*(1 - N/K); r = 1; K = 100; N(0) = 8", "N(0)", 0, 120, false)]
    [InlineData("x' = -k*x; k = 2e-5; x(0) = 1", "k", 1e-7, 1e-3, true)]
    [InlineData("x' = -x; x(0) = 1 - m; m = 0.6", "m", 0, 1, false)]
    [InlineData("real x, a; x' = a - x; a = -3", "a", -6, 6, false)]
    public void A_range_suits_the_kind_of_value(string text, string name, double least, double most, bool isLogarithmic) =>
        Assert.Equal(
            new(least, most, isLogarithmic),
            new OpenModel(text, SolverOptions.Default).Sliders.Single(each => each.Name.Name == name).Range
        );

    [Fact]
    public void Of_many_parameters_those_that_act_everywhere_come_first()
    {
        var patches = Enumerable.Range(1, 26).Select(k => $"x{k}' = c{k} - decay*x{k}; c{k} = {k}\n");

        var open = new OpenModel($"{string.Concat(patches)}decay = 2", SolverOptions.Default);

        Assert.Equal(["decay", "c1", "c2"], open.Sliders.Take(3).Select(each => each.Name.Name));
        Assert.Equal("decay", open.Telling.Name);
    }

    [Theory]
    [InlineData("N' = r*N; r = 0; N(0) = 5", "rate", "attracts every positive start with the same total")]
    [InlineData("X' = 3*t", "field", "the rates change with time")]
    public async Task A_state_that_is_constant_or_only_counts_is_still_drawn(string text, string view, string finding)
    {
        using var server = new Served();
        double[] size = [500, 350];

        var answer = await server.Ask(
            "portraits",
            new
            {
                state = new { text },
                settled = true,
                sizes = new { rate = size, field = size },
            }
        );

        Assert.NotNull(answer["pictures"]![view]!["svg"]);
        Assert.Contains(finding, answer["cards"]!.ToJsonString());
    }

    [Fact]
    public async Task Settings_on_the_command_line_move_the_sliders_and_leave_the_text()
    {
        using var server = new Served("sir", "--set", "beta=2 [1/week]", "--set", "I(0)=1");

        var start = await server.Ask("start", new { });

        Assert.Equal(Examples.Text("sir"), (string)start["text"]!);
        Assert.Equal("""{"beta":"2/7","I(0)":"1"}""", start["values"]!.ToJsonString());
    }

    [Theory]
    [InlineData("k = 1/7   # rate", "k", "0.25", "k = 0.25  # rate")]
    [InlineData("k = (1 + 2)/3; x(0) = 4", "x(0)", "2*k", "k = (1 + 2)/3; x(0) = 2*k")]
    [InlineData("k = 2", "x(0)", "3", "k = 2\nx(0) = 3\n")]
    [InlineData("j = 1 [1/day]\nk = 7 [1/week]", "k", "2", "j = 1 [1/day]\nk = 2 [1/day]")]
    public void New_values_are_written_into_the_text_as_it_stands(string before, string name, string value, string after) =>
        Assert.Equal(
            $"x' = -k*x\n{after}",
            ValueRewriter.Write($"x' = -k*x\n{before}", new Dictionary<string, string> { [name] = value })
        );
}
