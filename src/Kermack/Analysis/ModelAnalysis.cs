using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Global;
using Kermack.Analysis.Groups;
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
    private readonly Lazy<Breakdown?> breakdown;
    private readonly Lazy<InfectionStructure?> infection;
    private readonly Lazy<Reproduction?> reproduction;
    private readonly Lazy<PeriodicReproduction?> periodic;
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
        infection = new(() => InfectionStructure.Find(Subject.Admitted));
        reproduction = new(() =>
            infection.Value is not { } structure ? null
            : Subject.IsLarge ? FamilyReproduction.Find(Subject, structure)
            : Reproduction.Find(Subject, Classes, structure)
        );
        periodic = new(() => !isBrief && Reproduction is { } found ? PeriodicReproduction.Find(Subject, found) : null);
        outbreak = new(() =>
            Reproduction is { } found
                ? Outbreak.Find(
                    Subject,
                    Subject.IsLarge ? null : Classes,
                    found,
                    isBrief || Subject.IsLarge || Positive.Counterexample is null ? LongRunOptions : Brief
                )
                : null
        );
        threshold = new(() => Subject.IsLarge ? Exact.Threshold : Threshold.Find(Subject, Classes, Reproduction));
        breakdown = new(() =>
            model.Grouping.Groups.Count > 0 && Reproduction is { Value: not null } found
                ? Breakdown.Find(model, found, Outbreak!)
                : null
        );
    }

    public Subject Subject { get; }

    public SolverOptions Options { get; }

    /// <summary>In a brief analysis, a long run that does not soon settle is left undecided.</summary>
    public SolverOptions LongRunOptions => Subject.IsBrief ? Options with { MostSteps = 4000 } : Options;

    public ScalingChoices ScalingChoices { get; init; } = ScalingChoices.None;

    /// <summary>A solution that may go negative has no long run worth much work.</summary>
    private SolverOptions Brief => Options with { MostSteps = 30_000 };

    public CompartmentModel Model => Subject.Model;

    public bool HasExact => !Model.IsTooLargeForAlgebra;

    /// <summary>The analysis that questions of algebra go to. For a large model, it takes each state for itself, as if there were no groups.</summary>
    public ModelAnalysis Exact =>
        field ??=
            !Subject.IsLarge ? this
            : HasExact
                ? new ModelAnalysis(
                    Subject.Model with
                    {
                        Grouping = Models.Grouping.None,
                    },
                    Options,
                    Subject.Compiled,
                    Subject.IsBrief
                )
                {
                    ScalingChoices = ScalingChoices,
                }
            : throw new InputException(
                $"This takes each state for itself, which a model with groups allows up to {Models.Grouping.MostStatesWrittenOut} states; "
                    + $"{Model.Name} has {Model.States.Count:N0}. Use fewer labels."
            );

    /// <summary>Null unless new cases have labels.</summary>
    public Breakdown? Breakdown => breakdown.Value;

    public ClassBuilder Classes =>
        field ??= Subject.IsLarge ? Exact.Classes : new ClassBuilder(Subject.Admitted, infection.Value?.Infected ?? []);

    public Conserved Conserved => field ??= Subject.IsLarge ? Exact.Conserved : Conserved.Find(Subject, Classes);

    public ScaledModel Scaling =>
        field ??= Subject.IsLarge
            ? Exact.Scaling
            : ScaledModel.Find(Subject.Admitted, () => Conserved, () => Reproduction, ScalingChoices);

    public Reduction Reduction =>
        field ??= Subject.IsLarge ? Exact.Reduction : Reduction.Find(Subject, Classes, Conserved, infection.Value);

    public Positive Positive => field ??= Subject.IsLarge ? Exact.Positive : Positive.Find(Subject.Admitted);

    /// <summary>Null for a model with no infection.</summary>
    public Reproduction? Reproduction => reproduction.Value;

    /// <summary>Null unless seasons or repeated events move R0.</summary>
    public PeriodicReproduction? Periodic => periodic.Value;

    public IReadOnlyList<Elasticity> Elasticities => field ??= Reproduction is { } found ? Elasticity.Of(Subject, found) : [];

    /// <summary>Null for a model with no infection.</summary>
    public Outbreak? Outbreak => outbreak.Value;

    public EquilibriumList Equilibria =>
        field ??= Subject.IsLarge ? Exact.Equilibria : EquilibriumList.Find(Subject, Classes, Reproduction);

    public GlobalPicture Global => field ??= Subject.IsLarge ? Exact.Global : GlobalSearch.Run(this);

    /// <summary>Null for a model with no bifurcation at R0 = 1.</summary>
    public Threshold? Threshold => threshold.Value;
}
