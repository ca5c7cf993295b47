using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Global;
using Kermack.Analysis.Infection;
using Kermack.Analysis.Outbreaks;
using Kermack.Analysis.Positivity;
using Kermack.Analysis.Reductions;
using Kermack.Analysis.Scaling;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Analysis;

/// <summary>
/// Every question about one model, each answered once and only when asked. It is not safe to share between threads.
/// </summary>
internal sealed class ModelAnalysis
{
    private readonly Lazy<InfectionStructure?> infection;
    private readonly Lazy<Reproduction?> reproduction;
    private readonly Lazy<Outbreak?> outbreak;
    private readonly Lazy<Threshold?> threshold;

    /// <param name="model">The model.</param>
    /// <param name="options">The solver's.</param>
    /// <param name="compiled">The code of the same model at other values, if there is any.</param>
    /// <param name="isBrief">See <see cref="Subject.IsBrief"/>.</param>
    public ModelAnalysis(
        CompartmentModel model,
        SolverOptions? options = null,
        CompiledModel? compiled = null,
        bool isBrief = false
    )
    {
        model = UnknownTotals.Named(model);
        Subject = new Subject(model) { Compiled = compiled ?? new CompiledModel(model), IsBrief = isBrief };
        Options = options ?? SolverOptions.Default;
        infection = new(() => InfectionStructure.Find(Subject));
        reproduction = new(() => infection.Value is { } structure ? Reproduction.Find(Subject, Classes, structure) : null);
        outbreak = new(() =>
            Reproduction is { } found
                ? Outbreak.Find(Subject, Classes, found, isBrief || Positive.Counterexample is null ? LongRunOptions : Brief)
                : null
        );
        threshold = new(() => Threshold.Find(Subject, Classes, Reproduction));
    }

    public Subject Subject { get; }

    public SolverOptions Options { get; }

    /// <summary>In a brief analysis, a long run that does not soon settle is left undecided.</summary>
    public SolverOptions LongRunOptions => Subject.IsBrief ? Options with { MostSteps = 4000 } : Options;

    public ScalingChoices ScalingChoices { get; init; } = ScalingChoices.None;

    /// <summary>A solution that may go negative has no long run worth much work.</summary>
    private SolverOptions Brief => Options with { MostSteps = 30_000 };

    public CompartmentModel Model => Subject.Model;

    public ClassBuilder Classes => field ??= new ClassBuilder(Subject, infection.Value?.Infected ?? []);

    public Conserved Conserved => field ??= Conserved.Find(Subject, Classes);

    public ScaledModel Scaling => field ??= ScaledModel.Find(Subject, () => Conserved, () => Reproduction, ScalingChoices);

    public Reduction Reduction => field ??= Reduction.Find(Subject, Classes, Conserved, infection.Value);

    public Positive Positive => field ??= Positive.Find(Subject);

    /// <summary>Null for a model with no infection.</summary>
    public Reproduction? Reproduction => reproduction.Value;

    public IReadOnlyList<Elasticity> Elasticities => field ??= Reproduction is { } found ? Elasticity.Of(Subject, found) : [];

    /// <summary>Null for a model with no infection.</summary>
    public Outbreak? Outbreak => outbreak.Value;

    public EquilibriumList Equilibria => field ??= EquilibriumList.Find(Subject, Classes, Reproduction);

    public GlobalPicture Global => field ??= GlobalSearch.Run(this);

    /// <summary>Null for a model with no bifurcation at R0 = 1.</summary>
    public Threshold? Threshold => threshold.Value;
}
