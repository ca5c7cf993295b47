using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Exploration;
using Kermack.Explorer.Sessions;
using Kermack.Reports.Plots;

namespace Kermack.Explorer.Views;

/// <summary>One request's model at its values, with what its figures share.</summary>
internal sealed class Scene(Shelf shelf, ViewRequest request)
{
    public ViewRequest Request => request;

    public PageState State => request.State;

    public OpenModel Open { get; } = shelf.Open(request.State.Text);

    public ModelAnalysis Analysis => field ??= Open.At(State.Values, isBrief: !request.Settled);

    public Scenario Current => field ??= new Scenario($"now", Analysis);

    public IReadOnlyList<Scenario> Pinned =>
        field ??= [
            .. State.Pins.Select(pin => new Scenario(
                $"{pin.Name}",
                shelf.Open(pin.Text).At(pin.Values, isBrief: !request.Settled)
            )),
        ];

    public Backdrop Backdrop => field ??= new Backdrop(Analysis, Pinned, State.Runs, State.Seed);

    public double End => State.Until ?? Open.Span;

    public PlotRequest Plot =>
        new(Current with { Name = $"" })
        {
            End = End,
            IsLive = true,
            Look = Open.Look,
            Backdrop = Backdrop,
        };

    /// <summary>Null for a name that is no state, as in a link that was made for another text.</summary>
    public Symbol? StateNamed(string? name) => Open.Model.States.FirstOrDefault(state => state.Name == name)?.Symbol;

    public (Symbol Name, SliderRange Range) Varied()
    {
        var (name, range) = Open.Sliders.OrderBy(each => (each.Name.Name != State.Against, each.Name != Open.Telling)).First();
        return (name, State.Ranges.TryGetValue(name.Name, out var own) ? new SliderRange(own.Min, own.Max, own.Log) : range);
    }
}
