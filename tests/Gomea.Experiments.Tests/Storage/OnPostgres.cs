namespace Gomea.Experiments.Tests.Storage;

/// <summary>A class of tests whose backends keep their history in PostgreSQL, with a database for each data folder.</summary>
public interface IOnPostgres;

public sealed class StoreTestsOnPostgres : StoreTests, IOnPostgres;

public sealed class ExchangeTestsOnPostgres : ExchangeTests, IOnPostgres;

public sealed class StudyTestsOnPostgres : StudyTests, IOnPostgres;
