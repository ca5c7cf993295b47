using Kermack.Reports.Documents;

namespace Kermack.Reports.Prose;

/// <summary>The sources of the methods.</summary>
internal static class Literature
{
    public static readonly Reference CastilloChavezSong = new(
        "Castillo-Chavez and Song",
        2004,
        "Castillo-Chavez, C. and Song, B.",
        "Dynamical models of tuberculosis and their applications",
        "Mathematical Biosciences and Engineering 1, 361–404"
    );

    public static readonly Reference Chitnis = new(
        "Chitnis et al.",
        2008,
        "Chitnis, N., Hyman, J. M. and Cushing, J. M.",
        "Determining important parameters in the spread of malaria through the sensitivity analysis of a mathematical model",
        "Bulletin of Mathematical Biology 70, 1272–1296"
    );

    public static readonly Reference Diekmann = new(
        "Diekmann et al.",
        1990,
        "Diekmann, O., Heesterbeek, J. A. P. and Metz, J. A. J.",
        "On the definition and the computation of the basic reproduction ratio R₀ in models for infectious diseases in "
            + "heterogeneous populations",
        "Journal of Mathematical Biology 28, 365–382"
    );

    public static readonly Reference DormandPrince = new(
        "Dormand and Prince",
        1980,
        "Dormand, J. R. and Prince, P. J.",
        "A family of embedded Runge-Kutta formulae",
        "Journal of Computational and Applied Mathematics 6, 19–26"
    );

    public static readonly Reference Gantmacher = new(
        "Gantmacher",
        1959,
        "Gantmacher, F. R.",
        "The Theory of Matrices, volume 2",
        "Chelsea"
    );

    public static readonly Reference HubertLabahn = new(
        "Hubert and Labahn",
        2013,
        "Hubert, E. and Labahn, G.",
        "Scaling invariants and symmetry reduction of dynamical systems",
        "Foundations of Computational Mathematics 13, 479–516"
    );

    public static readonly Reference KermackMcKendrick = new(
        "Kermack and McKendrick",
        1927,
        "Kermack, W. O. and McKendrick, A. G.",
        "A contribution to the mathematical theory of epidemics",
        "Proceedings of the Royal Society A 115, 700–721"
    );

    public static readonly Reference Kuznetsov = new(
        "Kuznetsov",
        2004,
        "Kuznetsov, Y. A.",
        "Elements of Applied Bifurcation Theory, third edition",
        "Springer"
    );

    public static readonly Reference LaSalle = new(
        "LaSalle",
        1976,
        "LaSalle, J. P.",
        "The Stability of Dynamical Systems",
        "SIAM"
    );

    public static readonly Reference Marino = new(
        "Marino et al.",
        2008,
        "Marino, S., Hogue, I. B., Ray, C. J. and Kirschner, D. E.",
        "A methodology for performing global uncertainty and sensitivity analysis in systems biology",
        "Journal of Theoretical Biology 254, 178–196"
    );

    public static readonly Reference Nagumo = new(
        "Nagumo",
        1942,
        "Nagumo, M.",
        "Über die Lage der Integralkurven gewöhnlicher Differentialgleichungen",
        "Proceedings of the Physico-Mathematical Society of Japan 24, 551–559"
    );

    public static readonly Reference Raue = new(
        "Raue et al.",
        2009,
        "Raue, A., Kreutz, C., Maiwald, T., Bachmann, J., Schilling, M., Klingmüller, U. and Timmer, J.",
        "Structural and practical identifiability analysis of partially observed dynamical models by exploiting the profile likelihood",
        "Bioinformatics 25, 1923–1929"
    );

    public static readonly Reference Saltelli = new(
        "Saltelli et al.",
        2010,
        "Saltelli, A., Annoni, P., Azzini, I., Campolongo, F., Ratto, M. and Tarantola, S.",
        "Variance based sensitivity analysis of model output. Design and estimator for the total sensitivity index",
        "Computer Physics Communications 181, 259–270"
    );

    public static readonly Reference WallingaLipsitch = new(
        "Wallinga and Lipsitch",
        2007,
        "Wallinga, J. and Lipsitch, M.",
        "How generation intervals shape the relationship between growth rates and reproductive numbers",
        "Proceedings of the Royal Society B 274, 599–604"
    );

    public static readonly Reference Steinebach = new(
        "Steinebach",
        2023,
        "Steinebach, G.",
        "Construction of Rosenbrock–Wanner method Rodas5P and numerical benchmarks within the Julia Differential Equations "
            + "package",
        "BIT Numerical Mathematics 63, article 27"
    );

    public static readonly Reference VanDenDriesscheWatmough = new(
        "van den Driessche and Watmough",
        2002,
        "van den Driessche, P. and Watmough, J.",
        "Reproduction numbers and sub-threshold endemic equilibria for compartmental models of disease transmission",
        "Mathematical Biosciences 180, 29–48"
    );
}
