"""The picture for the audience: a hill of scales by night, with the rhythms for its reflection."""
