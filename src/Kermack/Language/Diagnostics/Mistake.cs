namespace Kermack.Language.Diagnostics;

/// <summary>
/// What can be wrong with a model's text. The numbers are the published codes, so they never change:
/// 1xx spelling, 2xx ambiguity, 3xx names, 4xx values, 5xx units, 6xx limits, 9xx warnings.
/// </summary>
internal enum Mistake
{
    StrayCharacter = 101,
    UnreadableStatement = 102,
    UnreadableFormula = 103,
    UnbalancedBracket = 104,
    BadFlow = 105,
    BadEvent = 106,
    BadCall = 107,
    BadCondition = 108,
    UnsupportedDerivative = 109,
    BadIndex = 110,
    WrongSize = 111,
    BadTable = 112,
    BadObservation = 120,

    AmbiguousDivision = 201,
    RunTogether = 202,
    DecimalComma = 203,
    AmbiguousExponent = 204,
    StrayNumber = 205,
    AmbiguousCall = 206,

    UnknownName = 301,
    Duplicate = 302,
    Circular = 303,
    ReservedName = 304,
    WrongKind = 305,
    NoStates = 306,
    MustBeConstant = 307,

    Negative = 401,
    NoValue = 402,

    BadUnit = 501,
    UnitClash = 502,

    TooLarge = 601,
    TooDeep = 602,
    NumberOutOfRange = 603,

    UnusedParameter = 901,
    RatePerHead = 902,
    PiAssumed = 903,
    NumberHidesUnit = 904,
    NotReciprocal = 905,
    Assumed = 906,
    FixedEventTime = 907,
}

internal static class Mistakes
{
    extension(Mistake mistake)
    {
        public string Code => $"K{(int)mistake}";

        public bool IsWarning => mistake >= Mistake.UnusedParameter;
    }
}
